from itertools import combinations, pairwise

import numpy as np
from hypothesis import given

from reconfig import Poset, PosetSystem, plan
from reconfig.complexes import (
    Interval,
    dilworth_chains,
    interval_between,
    interval_dimension,
    lattice_embedding,
)
from tests.complexes.posets import all_antichains, all_ideals, chances, journeys, random_poset


@given(chances)
def test_an_interval_embeds_isometrically_in_the_lattice_of_its_dimension(chance):
    poset = random_poset(chance, 8, rivalries=0)
    interval = Interval.from_pairs(poset.elements, poset.order)
    chains, names = dilworth_chains(interval), interval.names
    assert len(chains) == interval_dimension(interval) == max(map(len, all_antichains(poset)))
    assert sorted(q for chain in chains for q in chain) == list(range(len(poset)))
    assert all(poset.is_below(names[p], names[q]) for chain in chains for p, q in pairwise(chain))
    ideals = list(all_ideals(poset))[:30]
    places = lattice_embedding(chains, [[name in ideal for name in names] for ideal in ideals])
    for (one, here), (other, there) in combinations(zip(ideals, places, strict=True), 2):
        assert abs(here - there).sum() == len(one ^ other)


@given(journeys())
def test_the_interval_between_two_points_is_that_of_the_route_between_them(journey):
    def named(interval):
        order = [(interval.names[p], interval.names[q]) for p, q in interval.pairs]
        return Poset(
            interval.names, order, weights=dict(zip(interval.names, interval.distances.round(9), strict=True))
        )

    poset, x, y = journey
    between = interval_between(poset, x, y)
    assert named(between) == named(plan(PosetSystem(poset), x, y, metric="steps").interval)
    assert (np.diff(between.pairs, axis=1) > 0).all()
