# An arm in a tunnel. A corner may flip, and the last link may turn.
# Its complex is CAT(0), so the plan is the shortest of all, however long the arm.
name: Arm
description: A 14-link arm changes its pose in a tunnel two cells high.

system:
  kind: arm
  tunnel: 2 # leave this out for the open quadrant

# One letter for each link, from the base: right, up or down.
start: rurrdrrrrrurrr
goal: urrdrrrurrrrur
