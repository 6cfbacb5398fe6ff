"""The window, its panels, and films."""
