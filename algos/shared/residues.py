"""From a residue back to a fraction."""


def short_fraction(residue: int, modulus: int, bound: int) -> tuple[int, int]:
    """A numerator from 0 to `bound`, and the least denominator, of either sign, that gives the residue with one.

    This is Wang's rational reconstruction. The caller judges whether the denominator is short enough.

    >>> short_fraction(-2 * pow(3, -1, 1009) % 1009, 1009, 22)
    (2, -3)
    """
    before, above, earlier, below = modulus, residue, 0, 1
    while above > bound:
        quotient, rest = divmod(before, above)
        before, above, earlier, below = above, rest, below, earlier - quotient * below
    return above, below
