# A small fleet. A larger one comes from MovingAI files: write `map: FILE` in place of `grid`,
# or run `reconfig plan X.map --scen X.scen --agents 100`.
name: Warehouse
description: Eight robots share the aisles, and give way by slowing down.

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

start: {A: [0, 0], B: [14, 0], C: [0, 6], D: [14, 4], E: [5, 2], F: [9, 6], G: [7, 4], H: [1, 3]}
goal: {A: [14, 6], B: [3, 2], C: [7, 6], D: [9, 3], E: [5, 5], F: [13, 5], G: [0, 4], H: [3, 0]}
