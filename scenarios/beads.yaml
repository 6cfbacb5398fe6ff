# Identical particles are given as a list, and any of them may end on any goal.
# On a path the complex is CAT(0). With three beads it has three dimensions, so the window can draw it whole.
name: Beads
description: Three identical beads on a wire, each with a different way to go.

system:
  kind: particles
  grid: [".........."]

start: [[0, 0], [1, 0], [2, 0]]
goal: [[2, 0], [5, 0], [9, 0]]
