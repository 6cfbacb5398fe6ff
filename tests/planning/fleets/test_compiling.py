import math

from numba import njit

from reconfig.planning.clock import Clock
from reconfig.planning.fleets.compiling import compiling_until


def test_the_compiler_is_left_when_time_is_up_and_can_be_used_again():
    double, results = njit(lambda n: 2 * n), []
    for limit in 0.0, math.inf:
        with compiling_until(Clock(limit)):
            results.append((limit, double(21)))
    assert results == [(math.inf, 42)]
