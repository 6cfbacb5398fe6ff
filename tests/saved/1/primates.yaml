# Two phylogenetic trees, as points of Billera–Holmes–Vogtmann space. The lengths here are made up.
name: Primates
description: One tree turns into another. Splits that conflict must shrink away before new ones grow.

system:
  kind: trees
  rooted: true

# Newick, in quotes. Every edge needs a length.
start: "((((human:1,chimp:1):0.8,gorilla:1.8):1.2,orangutan:3):1,gibbon:4,((macaque:1.5,baboon:1.5):1.5,langur:3):1);"
goal: "(((human:1.6,(chimp:1,gorilla:1):0.6):1.8,(orangutan:3,gibbon:3):0.4):0.6,(macaque:3,(baboon:1,langur:1):2):1);"
