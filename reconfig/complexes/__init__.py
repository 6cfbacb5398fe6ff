"""Cube complexes and their posets (Ardila, Owen and Sullivant, sections 2 and 3)."""
