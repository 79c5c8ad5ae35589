"""The numeric half of `mixed`: normalised Gauss-Jordan elimination, with Sasaki and Yamaguchi's guards."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from eliminant import SingularMatrixError
from eliminant.rings.fields import Array, Field

from .numeric import without_warnings

Pivoting: TypeAlias = Literal["none", "largest", "weighted"]
Guard: TypeAlias = Literal["none", "two-step", "marker"]

SMALL = 0.01
"""A pivot is small below this share of the largest number that it has to eliminate."""


@dataclass(frozen=True)
class Safeguards:
    """The defaults are those that measure best."""

    pivoting: Pivoting = "weighted"
    guard: Guard = "two-step"
    refine: bool = True


@without_warnings
def reduce(work: Array, count: int, weighed: int, field: Field, safeguards: Safeguards) -> list[Array]:
    """`eliminate`, and in floats one step of iterative refinement if that is asked for.

    Refinement is not in the paper. It removes most of the rounding that builds up over hundreds of columns.
    """
    options = count, weighed, field, safeguards.pivoting, safeguards.guard
    if not (safeguards.refine and field.tolerance):
        return eliminate(work, *options)
    first = work.copy()
    eliminate(first, *options)
    work[:, count:] = work[:, count:] - field.matmul(work[:, :count], first[:count, count:])
    factors = eliminate(work, *options)
    work[:count, count:] = work[:count, count:] + first[:count, count:]
    return factors


def eliminate(work: Array, count: int, weighed: int, field: Field, pivoting: Pivoting, guard: Guard) -> list[Array]:
    """Reduce the first `count` columns of `work` to the identity's, in place, without storing those columns.

    Weighted pivoting measures a row by its first `weighed` columns. Returns numbers whose product is the factor
    by which the determinant has been divided.
    """
    factors: list[Array] = []
    k, guarded = 0, False
    while k < count:
        sizes = field.sizes(work[k:, k])
        if not sizes.any():
            raise SingularMatrixError
        _bring_up(work, k, sizes, weighed, field, pivoting, factors)
        small = field.sizes(work[k : k + 1, k])[0] < SMALL * sizes.max()
        # The paper warns against two guarded steps in a row.
        guarded = guard != "none" and small and k + 1 < count and not guarded
        if guarded:
            minors = field.sizes(work[k : k + 1, k] * work[k + 1 :, k + 1] - work[k + 1 :, k] * work[k : k + 1, k + 1])
            if not minors.any():
                raise SingularMatrixError
            _bring_up(work, k + 1, minors, weighed, field, pivoting, factors)
            factors.append((_two_step if guard == "two-step" else _marked_steps)(work, k))
        else:
            factors.append(_one_step(work, k))
        k += 2 if guarded else 1
    return factors


def _bring_up(
    work: Array, k: int, sizes: Array, weighed: int, field: Field, pivoting: Pivoting, factors: list[Array]
) -> None:
    if pivoting == "weighted":
        # Section 3.1: a pivot row with huge symbolic coefficients would swamp those of every other row.
        largest = np.maximum(field.sizes(work[k:, k:weighed]).max(axis=1), np.finfo(float).tiny)
        sizes = sizes / largest  # may overflow for a row with nothing more in it, which rightly comes first
    best = k + int((sizes > 0 if pivoting == "none" else sizes).argmax())
    if best != k:
        work[[k, best]] = work[[best, k]]
        factors.append(field.numbers([-1]))


def _one_step(work: Array, k: int) -> Array:
    """(5.1), above and below the pivot."""
    pivot = work[k, k : k + 1].copy()
    top = work[k, k + 1 :] / pivot
    work[:, k + 1 :] = work[:, k + 1 :] - work[:, k : k + 1] * top
    work[k, k + 1 :] = top
    return pivot


def _blocks(work: Array, k: int) -> tuple[Array, ...]:
    """The 2x2 pivot block p q / r s, its two columns in full, and the rest of its two rows."""
    corner = (work[i, j : j + 1] for i in (k, k + 1) for j in (k, k + 1))
    return *corner, work[:, k : k + 1], work[:, k + 1 : k + 2], work[k, k + 2 :], work[k + 1, k + 2 :]


def _two_step(work: Array, k: int) -> Array:
    """Two columns at once by 3x3 determinants: (3.6) below the pivots, (3.12) above, and (3.13) in their rows."""
    p, q, r, s, first, second, upper, lower = _blocks(work, k)
    minor = p * s - q * r
    new_upper, new_lower = (s * upper - q * lower) / minor, (p * lower - r * upper) / minor
    # Expanded along the row being reduced, the determinant over `minor` never divides by the small p.
    work[:, k + 2 :] = work[:, k + 2 :] - first * new_upper - second * new_lower
    work[k, k + 2 :], work[k + 1, k + 2 :] = new_upper, new_lower
    return minor


def _marked_steps(work: Array, k: int) -> Array:
    """Note 4: two fraction-free steps with the pivot p times a symbol t, on (coefficient of t, constant) pairs.

    The terms free of t are the ones that cancel, so they are dropped before they can be added to any other.
    """
    p, q, r, s, first, second, upper, lower = _blocks(work, k)
    rest = (p * work[:, k + 2 :], -(first * upper))
    column = (p * second, -(first * q))
    pivot = (p * s, -(r * q))
    row = (p * lower, -(r * upper))

    def marked_part(left: tuple[Array, Array], right: tuple[Array, Array]) -> Array:
        return left[0] * right[0] + (left[0] * right[1] + left[1] * right[0])

    minor = pivot[0] + pivot[1]
    new_upper, new_lower = (pivot[0] * upper - q * row[0]) / (p * minor), (row[0] + row[1]) / minor
    work[:, k + 2 :] = (marked_part(pivot, rest) - marked_part(column, row)) / (p * minor)
    work[k, k + 2 :], work[k + 1, k + 2 :] = new_upper, new_lower
    return minor
