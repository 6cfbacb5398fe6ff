"""Timing an interval: the convex program, its certificate, and the paper's algorithm."""
