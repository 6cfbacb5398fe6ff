import math
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, strategies as st

from reconfig.model.timings import Timing

windows = st.tuples(st.integers(0, 12), st.integers(1, 6), st.sampled_from([1e-6, 1.0, 3.0, 1e6]))


@given(st.lists(windows, max_size=12))
def test_the_length_is_that_of_the_broken_line_through_each_event(moves):
    starts, spans, distances = np.array(moves, float).reshape(-1, 3).T
    corners = [distances * np.clip((time - starts) / spans, 0, 1) for time in range(20)]
    expected = sum(math.dist(one, other) for one, other in pairwise(corners))
    assert Timing(starts, starts + spans).length(distances) == pytest.approx(expected, rel=1e-9)


def test_a_slow_moves_speed_is_not_lost_beside_a_fast_one():
    timing = Timing(np.array([0.0, 0.0]), np.array([1.0, 2.0]))
    assert timing.speeds(np.array([1e12, 2e-12]))[1].tolist() == pytest.approx(
        [1e12, 1e-12], rel=1e-12, abs=0
    )
