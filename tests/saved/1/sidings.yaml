# Particles on any graph. Two may not share a site, so wagons need a siding to change their order.
name: Sidings
description: Two wagons swap by way of a siding, while a third rolls into the depot.

system:
  kind: particles
  edges:
    - [west, a]
    - [a, b]
    - [b, points]
    - [points, c]
    - [c, east]
    - [points, siding]
    - [siding, yard]
    - [yard, shed]
    - [shed, depot]
  # Positions are only for drawing, with y downwards. Leave them out for an automatic layout.
  positions:
    west: [0, 0]
    a: [1.5, 0]
    b: [3, 0]
    points: [4.5, 0]
    c: [6, 0]
    east: [7.5, 0]
    siding: [4.5, 1.5]
    yard: [3.3, 2.6]
    shed: [1.8, 2.6]
    depot: [0.3, 2.6]

start: {P: west, Q: east, R: siding}
goal: {P: east, Q: west, R: depot}
