import math

import pytest
from numba import njit

from reconfig.planning.clock import Clock
from reconfig.planning.fleets.compiling import compiling_until


def test_the_compiler_is_left_with_a_warning_when_time_is_up_and_can_be_used_again():
    double, results = njit(lambda n: 2 * n), []
    with pytest.warns(UserWarning, match="--time-limit"), compiling_until(Clock(0.0)):
        results.append(double(1))
    with compiling_until(Clock(math.inf)):
        results.append(double(21))
    assert results == [42]
