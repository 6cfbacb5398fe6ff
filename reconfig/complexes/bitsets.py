"""Sets of small numbers, held as the bits of an integer."""

from collections.abc import Iterator


def bits(members: int) -> Iterator[int]:
    """The numbers in a set.

    >>> list(bits(0b1010))
    [1, 3]
    """
    while members:
        lowest = members & -members
        yield lowest.bit_length() - 1
        members ^= lowest
