"""Integer polynomials in machine words, for as long as they fit: exponents in 126 bits, coefficients in 62."""

from collections.abc import Sequence
from itertools import chain
from typing import Any

import numpy as np

from eliminant.model.elements import SparseRow
from eliminant.rings import Element
from eliminant.rings.exact import ExactRing

from ..bounds import Bounds, DoesNotFitError, exponent_fields
from . import binding, conversion, expansion, recurrence, sums
from .accumulators import DENSE_BITS
from .reading import SparseTerms, Terms, blanks
from .sums import ADDRESS, LENGTH

Place = tuple[int, int]

_TOO_LARGE = "a coefficient might need more than 62 bits"


class Packed:
    """A polynomial as `sums` describes it, and the array that holds its terms."""

    __slots__ = ("row", "terms")

    def __init__(self, terms: Any, row: list[int]) -> None:
        self.terms, self.row = terms, row

    def __len__(self) -> int:
        return self.row[LENGTH]


class Packing:
    """Arithmetic on polynomials whose degrees, like those of all products formed, are at most `degrees`."""

    def __init__(self, degrees: Sequence[int], ring: ExactRing) -> None:
        fields = exponent_fields(degrees)
        if fields is None:
            raise DoesNotFitError("the exponents need more than two machine words")
        self.ring, self.fields = ring, np.array(fields, dtype=np.int64).reshape(-1, 3)
        self.stride = 2 + any(word > 1 for word, _, _ in fields)
        ends = {shift + width for word, shift, width in fields if word == 1}
        self.cuts, cells = sum(-(1 << 63) if end == 63 else 1 << end for end in ends), 1 << DENSE_BITS
        cells = max(1 << 12, min(cells, 1 << max(ends, default=0)))
        self.scratch = np.zeros(cells, np.int64), np.zeros(cells, np.uint8), np.zeros(cells >> 6, np.uint8)
        self.one = Packed(one := np.array([1, 0, 0, 0]), [one.ctypes.data, 1, 1])

    def pack_distinct(self, terms: Terms) -> tuple[Any, Any]:
        array, rows, fits = conversion.pack(terms.starts, terms.coefficients, terms.exponents, self.fields, self.stride)
        if not fits:
            raise DoesNotFitError("an entry has a coefficient of more than 62 bits")
        return array, rows

    def pack(self, values: Sequence[Element] | Terms) -> list[Packed]:
        terms = values if isinstance(values, Terms) else Terms(values, self.ring)
        array, rows = self.pack_distinct(terms)
        return [Packed(array, row) for row in rows[terms.which].tolist()]

    def unpack(self, value: Packed) -> Element:
        return self.unpack_rows(np.array([value.row]), np.ones(1, np.int64))[0]

    def unpack_rows(self, rows: Any, signs: Any) -> list[Element]:
        context, variables = self.ring.context, len(self.fields)
        if not variables:
            first = (binding.read_words(row[ADDRESS], 1)[0] if row[LENGTH] else 0 for row in rows.tolist())
            return [context.constant(sign * value) for sign, value in zip(signs.tolist(), first)]
        # FLINT wants at least 8 bits for each exponent, the top one clear, and spreads them over whole words.
        span = -(-variables // (64 // max(8, int(self.fields[:, 2].max()) + 1)))
        bits, (found, targets) = 64 // -(-variables // span), blanks(len(rows), self.ring)
        conversion.unpack(rows, signs, targets, self.fields, self.stride, bits, binding.context(variables))
        return found

    def room(self, short_terms: int) -> tuple[Any, ...]:
        """The last arguments of `sums.add_products`, for sums whose short factors have that many terms."""
        return self.stride, self.cuts, self.scratch, np.empty((2, 5 * short_terms + 5), np.int64)

    def total(self, products: Sequence[tuple[Packed, Packed, int]]) -> Packed:
        """The sum of multiple·a·b, for multiples from -2 to 2."""
        rows = [[*a.row, *b.row, k] if len(a) <= len(b) else [*b.row, *a.row, k] for a, b, k in products]
        room = self.room(sum(row[LENGTH] for row in rows))
        terms, found, fits = sums.add_products(np.array(rows), np.array([0, len(rows)]), *room)
        if not fits:
            raise DoesNotFitError(_TOO_LARGE)
        return Packed(terms, found[0].tolist())

    def minors(self, matrix: SparseTerms, wanted: Sequence[Place]) -> tuple[Any, Any, Any]:
        """The terms, rows and signs of the determinant of the square part, and of the wanted numerators."""
        size, sides = len(matrix.lengths), max((j + 1 for _, j in wanted), default=0)
        last = np.full(max(size + sides, matrix.columns.max() + 1), -1)
        np.maximum.at(last, matrix.columns, np.arange(size).repeat(matrix.lengths))
        until = np.zeros((size + 1, len(last) - size + 1), np.int64)
        until[0, 0] = size
        if wanted:
            unknowns, sides = np.array(wanted).T
            until[unknowns + 1, sides + 1] = size
            np.maximum.at(until[1:, 0], unknowns, last[size + sides])
            np.maximum.at(until[0, 1:], sides, last[unknowns])
        _entry_terms, entries = self.pack_distinct(matrix)
        room = self.room(int(entries[:, LENGTH].max() * matrix.lengths.max()))
        pattern, one = (matrix.lengths, matrix.columns, matrix.which), np.array([self.one.row])
        terms, minors, names, fits = expansion.expand(pattern, entries, one, last, until, *room)
        if not fits:
            raise DoesNotFitError(f"{_TOO_LARGE}, or more than {expansion.MOST_OPEN} columns are open at once")
        found = {(hole - 1, side - 1): row for (_, hole, side), row in zip(names.tolist(), minors.tolist())}
        rows = [found.get(place, [0, 0, 0]) for place in [(-1, -1), *wanted]]
        return terms, np.array(rows), np.array([1] + [(-1) ** (size - 1 - i) for i, _ in wanted])


def minors(rows: Sequence[SparseRow], wanted: Sequence[Place], ring: ExactRing) -> list[Element]:
    matrix = SparseTerms(rows, ring)
    packing = Packing(Bounds.of(matrix.degree_bounds()).each, ring)
    _terms, found, signs = packing.minors(matrix, wanted)
    return packing.unpack_rows(found, signs)


def sum_of_products(summands: Sequence[tuple[Element, Element, int]], ring: ExactRing) -> Element:
    factors = Terms([factor for *pair, _ in summands for factor in pair], ring)
    degrees = factors.degrees[factors.which, :-1]
    packing = Packing((degrees[::2] + degrees[1::2]).max(axis=0).tolist(), ring)
    packed = packing.pack(factors)
    return packing.unpack(packing.total(list(zip(packed[::2], packed[1::2], (each[2] for each in summands)))))


def band_adjugate(
    rows: Sequence[SparseRow],
    widths: tuple[int, int],
    bordered: Sequence[SparseRow],
    corner: Sequence[Place],
    wanted: Sequence[int],
    mirror: list[list[int]],
    ring: ExactRing,
) -> list[Element]:
    """See `auto.band.adjugate`."""
    matrix, size, (below, above) = SparseTerms(rows, ring), len(rows), widths
    # Before its division, each sum is an entry times a minor.
    packing = Packing((matrix.degrees.max(axis=0) + matrix.degree_bounds())[:-1].tolist(), ring)
    _corner_terms, known, signs = packing.minors(SparseTerms(bordered, ring), corner)
    values = [Packed(None, row) for row in known.tolist()]
    values = [packing.total([(packing.one, v, -1)]) if sign < 0 else v for v, sign in zip(values, signs.tolist())]
    found, band = np.zeros((size * size, 3), np.int64), np.zeros((size, below + above + 1, 3), np.int64)
    found[[j * size + i for i, j in corner]] = [value.row for value in values[1:]]
    _entry_terms, entries = packing.pack_distinct(matrix)
    lines, places = np.arange(size).repeat(matrix.lengths), np.array(wanted)
    band[lines, below + matrix.columns - lines] = entries[matrix.which]
    room = packing.room(int(entries[:, LENGTH].max()) * (below + above + 1))
    table = np.fromiter(chain.from_iterable(mirror), np.int64, size * size).reshape(size, size)
    _kept, fits = recurrence.adjugate(
        band, below, table, places, np.array([packing.one.row, values[0].row]), found, *room
    )
    if not fits:
        raise DoesNotFitError(_TOO_LARGE)
    return packing.unpack_rows(np.vstack([known[:1], found[places]]), np.ones(1 + len(places), np.int64))
