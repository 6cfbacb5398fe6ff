"""Geodesics across an interval: the convex program, and the paper's algorithm (sections 4 to 8).

Each name is imported when it is first used.
"""

from typing import TYPE_CHECKING

from reconfig.model.exports import lazily

if TYPE_CHECKING:
    from reconfig.geodesics.conditions import Shortcut, has_no_shortcut, has_zero_tension, shortcuts, tensions
    from reconfig.geodesics.cube_paths import CubePath, breakpoints, cube_path
    from reconfig.geodesics.cube_sequences import (
        extended_normal_cube_path,
        is_ascending,
        is_valid_cube_sequence,
        valid_cube_sequences,
    )
    from reconfig.geodesics.normal import normal_cube_path
    from reconfig.geodesics.orthants import OrthantSpace
    from reconfig.geodesics.schedule import geodesic
    from reconfig.geodesics.touring import Iteration, touring_iterations
    from reconfig.geodesics.touring_problems import taut, touring_problem

__all__ = [
    "CubePath",
    "Iteration",
    "OrthantSpace",
    "Shortcut",
    "breakpoints",
    "cube_path",
    "extended_normal_cube_path",
    "geodesic",
    "has_no_shortcut",
    "has_zero_tension",
    "is_ascending",
    "is_valid_cube_sequence",
    "normal_cube_path",
    "shortcuts",
    "taut",
    "tensions",
    "touring_iterations",
    "touring_problem",
    "valid_cube_sequences",
]

_HOMES = {
    "conditions": "Shortcut has_no_shortcut has_zero_tension shortcuts tensions",
    "cube_paths": "CubePath breakpoints cube_path",
    "cube_sequences": "extended_normal_cube_path is_ascending is_valid_cube_sequence valid_cube_sequences",
    "normal": "normal_cube_path",
    "orthants": "OrthantSpace",
    "schedule": "geodesic",
    "touring": "Iteration touring_iterations",
    "touring_problems": "taut touring_problem",
}

if not TYPE_CHECKING:
    __getattr__ = lazily(__name__, _HOMES)
