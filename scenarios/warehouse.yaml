# A small fleet. A larger one comes from MovingAI files: write `map: FILE` in place of `grid`,
# or run `reconfig plan X.map --scen X.scen --agents 100`.
name: Warehouse
description: Twelve robots share the aisles, and give way by slowing down.

system:
  kind: particles
  grid:
    - "..............."
    - "..###.###.###.."
    - "..............."
    - "..###.###.###.."
    - "..............."
    - "..###.###.###.."
    - "..............."

# A fleet of this size is past exact search, so its plan comes with a bound on what any other could gain.
start: {A: [0, 0], B: [14, 0], C: [0, 6], D: [14, 4], E: [5, 2], F: [9, 6],
        G: [7, 4], H: [1, 3], I: [9, 0], J: [12, 2], K: [3, 4], L: [12, 6]}
goal: {A: [14, 6], B: [3, 2], C: [7, 6], D: [9, 3], E: [5, 5], F: [13, 5],
       G: [0, 4], H: [3, 0], I: [5, 1], J: [14, 1], K: [1, 5], L: [14, 3]}
