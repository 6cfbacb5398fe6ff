# Hexagons have axial coordinates: each row is drawn half a cell to the right of the one above.
name: Pivoting hexagons
description: Hexagonal modules roll round each other, and past a rock.

system:
  kind: lattice
  lattice: hex
  grid:
    - "##....."
    - "#....#."
    - "......."
    - "......#"
    - ".....##"
  symmetry: rotations
  moves:
    # A module pivots about a neighbour, and sweeps the cell on its other side.
    - name: pivot
      trace: {"0,0": [module, empty], "1,0": [empty, module]}
      support: {"0,1": module, "1,-1": empty}

start: [[0, 2], [1, 2], [2, 2], [3, 2], [4, 2], [0, 3], [2, 1]]
goal: [[2, 2], [3, 2], [4, 2], [5, 2], [3, 1], [3, 3], [4, 3]]
