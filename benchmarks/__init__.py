"""Measurements of speed and memory. Each section is a module whose `run(data)` prints Markdown."""
