# A poset with inconsistent pairs describes a CAT(0) cube complex directly.
name: Dinner
description: A change of menu, as a poset. The oven cannot hold both the cake and the roast.

system:
  kind: poset
  elements: [shop, heat oven, cake, chop, roast, carve, sauce, lay table, serve]
  # Pairs [below, above]. Whatever follows from them need not be listed.
  order:
    - [shop, chop]
    - [shop, cake]
    - [heat oven, cake]
    - [heat oven, roast]
    - [chop, roast]
    - [chop, sauce]
    - [roast, carve]
    - [carve, serve]
    - [sauce, serve]
    - [lay table, serve]
  # At most one of each pair can be under way or done.
  inconsistent: [[cake, roast]]
  weights: {roast: 2}

# A point gives fractions. A whole state can be a list, as the goal is.
start: {shop: 1, heat oven: 1, cake: 0.5}
goal: [shop, heat oven, chop, roast, carve, sauce, lay table, serve]
