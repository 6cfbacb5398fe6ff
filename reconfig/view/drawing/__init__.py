"""Colours, lettering, and how a system's shapes reach the screen."""
