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
start: {A: [0, 0], B: [8, 2], C: [4, 5], D: [0, 5]}
goal: {A: [8, 5], B: [2, 3], C: [4, 1], D: [0, 2]}
