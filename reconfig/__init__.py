"""Shortest plans for reconfigurable systems, proved and animated.

The names here are the public ones, with those of `reconfig.complexes` and `reconfig.geodesics`, which hold
the paper's constructions, and of `reconfig.shapes`. Each is imported when it is first used.
"""
# ruff: noqa: F401

from typing import TYPE_CHECKING

from reconfig.model.exports import lazily

__version__ = "0.1.0"

_HOMES = {
    "batch.matrices": "tree_distances",
    "batch.runs": "plan_batch",
    "complexes.posets": "Poset",
    "formats.newick": "newick",
    "formats.plan_files": "load_plan",
    "formats.plans": "save_plan",
    "formats.scenarios": "Scenario bundled load save_scenario",
    "formats.trees": "parse_tree read_trees",
    "model.errors": "GaveUp Impossible InputError InvalidPlan NotLocal ReconfigError",
    "model.moves": "Move",
    "model.plans": "Entry Plan",
    "model.rules": "Rules",
    "model.states": "Point State",
    "model.system": "Estimate System",
    "planning.comparison": "Comparison compare",
    "planning.jobs": "Progress",
    "planning.planner": "plan",
    "planning.verification": "verify",
    "systems.arm": "Arm",
    "systems.chain": "Chain",
    "systems.lattice": "Lattice",
    "systems.particles": "Particles",
    "systems.poset": "PosetSystem",
    "systems.trees": "Tree TreeSpace",
    "systems.trees.geometry": "frechet_mean tree_between tree_distance",
}

__all__ = sorted(name for names in _HOMES.values() for name in names.split())
__getattr__ = lazily(__name__, _HOMES)
