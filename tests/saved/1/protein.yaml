# A lattice protein: a chain that may not touch itself. Corners flip, and the last link turns.
name: Protein
description: A chain of 14 residues folds, and its H residues come into contact.

system:
  kind: chain
  sequence: HPPHPPHPPHPHPH # optional, and only for the picture: one letter for each residue

# One letter for each link: right, up, left or down.
start: uruullddlldrd
goal: rulullulddrdr
