# A first scenario: robots on a grid. Every scenario has a system, a start and a goal.
name: Crossing
description: Four robots cross a room. Those with less far to go take their time.

system:
  kind: particles
  # A row is text, with . free and # blocked. Quote the rows, or YAML takes # for a comment.
  grid:
    - "........."
    - ".##...##."
    - "........."
    - "........."
    - ".##...##."
    - "........."

# A cell is [x, y]: its column, then its row, from 0 at the top left.
start: {A: [4, 5], B: [0, 1], C: [3, 2], D: [7, 0]}
goal: {A: [3, 3], B: [8, 3], C: [1, 0], D: [8, 2]}
