"""Cube complexes and their posets (Ardila, Owen and Sullivant, sections 2 and 3).

Each name is imported when it is first used.
"""

from typing import TYPE_CHECKING

from reconfig.model.exports import lazily

if TYPE_CHECKING:
    from reconfig.complexes.coordinates import reroot, reroot_point, standard_embedding
    from reconfig.complexes.cubes import (
        Cube,
        consistent_antichains,
        consistent_ideals,
        cube,
        maximal_cubes,
        poset_cubes,
        poset_f_vector,
    )
    from reconfig.complexes.embeddings import dilworth_chains, interval_dimension, lattice_embedding
    from reconfig.complexes.halfspaces import HalfspaceSystem, halfspace_system, poset_from_halfspaces
    from reconfig.complexes.intervals import Interval, interval_between
    from reconfig.complexes.isomorphisms import hasse_diagram, isomorphism
    from reconfig.complexes.link_condition import empty_simplex, is_flag, links, satisfies_link_condition
    from reconfig.complexes.parallelism import Hyperplane, hyperplanes
    from reconfig.complexes.posets import Poset
    from reconfig.complexes.realization import virus_system
    from reconfig.complexes.state_complexes import StateComplex, StateCube, state_complex
    from reconfig.complexes.witnesses import HyperplanePoset, cat0_witness, hyperplane_poset

__all__ = [
    "Cube",
    "HalfspaceSystem",
    "Hyperplane",
    "HyperplanePoset",
    "Interval",
    "Poset",
    "StateComplex",
    "StateCube",
    "cat0_witness",
    "consistent_antichains",
    "consistent_ideals",
    "cube",
    "dilworth_chains",
    "empty_simplex",
    "halfspace_system",
    "hasse_diagram",
    "hyperplane_poset",
    "hyperplanes",
    "interval_between",
    "interval_dimension",
    "is_flag",
    "isomorphism",
    "lattice_embedding",
    "links",
    "maximal_cubes",
    "poset_cubes",
    "poset_f_vector",
    "poset_from_halfspaces",
    "reroot",
    "reroot_point",
    "satisfies_link_condition",
    "standard_embedding",
    "state_complex",
    "virus_system",
]

_HOMES = {
    "coordinates": "reroot reroot_point standard_embedding",
    "cubes": "Cube consistent_antichains consistent_ideals cube maximal_cubes poset_cubes poset_f_vector",
    "embeddings": "dilworth_chains interval_dimension lattice_embedding",
    "halfspaces": "HalfspaceSystem halfspace_system poset_from_halfspaces",
    "intervals": "Interval interval_between",
    "isomorphisms": "hasse_diagram isomorphism",
    "link_condition": "empty_simplex is_flag links satisfies_link_condition",
    "parallelism": "Hyperplane hyperplanes",
    "posets": "Poset",
    "realization": "virus_system",
    "state_complexes": "StateComplex StateCube state_complex",
    "witnesses": "HyperplanePoset cat0_witness hyperplane_poset",
}

if not TYPE_CHECKING:
    __getattr__ = lazily(__name__, _HOMES)
