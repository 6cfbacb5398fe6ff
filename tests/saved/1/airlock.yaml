# A system written out move by move. A state gives each site a label, and `empty` if it says nothing.
name: Airlock
description: A crate passes two doors that are never open together, while a tank fills.

system:
  kind: rules
  # Names alone would do. Positions and edges are only for drawing.
  sites:
    cabin: [0, 0]
    lock: [3, 0]
    space: [6, 0]
    inner door: [1.5, -1.2]
    outer door: [4.5, -1.2]
    pump: [3, 1.5]
    tank: [0, 1.5]
  edges: [[cabin, lock], [lock, space], [lock, pump]]
  moves:
    # The trace is what a move changes: for each site, two labels that it swaps. Every move can be undone.
    # The support is what else it needs. Moves run together unless one changes a site that the other uses.
    - name: inner door
      trace: {inner door: [shut, open]}
      support: {outer door: shut, pump: air}
    - name: outer door
      trace: {outer door: [shut, open]}
      support: {inner door: shut, pump: vacuum}
    - name: pump
      trace: {pump: [air, vacuum]}
      support: {inner door: shut, outer door: shut}
      weight: 2 # the move's length, 1 unless given
    - name: load
      trace: {cabin: [crate, empty], lock: [empty, crate]}
      support: {inner door: open}
    - name: unload
      trace: {lock: [crate, empty], space: [empty, crate]}
      support: {outer door: open}
    - name: fill
      trace: {tank: [low, half]}
      weight: 2
    - name: top up
      trace: {tank: [half, full]}
      weight: 2

start: {cabin: crate, inner door: shut, outer door: shut, pump: air, tank: low}
goal: {space: crate, inner door: shut, outer door: shut, pump: vacuum, tank: full}
