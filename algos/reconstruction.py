"""Each wanted entry in lowest terms from its values modulo primes, without ever forming the determinant.

On a line, an entry is a quotient of univariate polynomials, which rational interpolation finds already reduced. If
all lines pass through one anchor, where the denominator is scaled to 1, each gives the denominator's value at another
point (Kaltofen and Trager, "Computing with polynomials given by black boxes for their evaluations"). Sparse
interpolation turns those values into the denominators, and then single solutions into the numerators. Primes are added
until the coefficients, as rational numbers, pass a check at fresh primes and points: see `chance.TRIALS`.
"""

from collections.abc import Collection, Iterable
from itertools import chain, product
from math import isqrt, prod
from typing import Any

from flint import nmod_mat, nmod_poly

from eliminant import Problem, Solution, algorithm
from eliminant.model.forms import Entries, Quotient
from eliminant.rings.fractions import lowest_terms

from .shared import chance
from .shared.evaluated_system import PRODUCT_SECONDS, BlackBox
from .shared.residues import short_fraction
from .shared.sparse_interpolation import Image, Probe, UnluckyError, euclid_seconds, interpolate, refill, short_quotient
from .shared.sparse_system import Question, Quotients
from .shared.work import Work, finished

CALL_SECONDS, NUMBER_SECONDS = 1.5e-5, 1e-6
"""Python's share of one solution, and its handling of one residue: from profiles."""


@algorithm("solve", "reconstruction", needs=["question", "exact"], counted=False)
def solve(task: str, problem: Problem) -> Entries | Solution:
    """Its cost follows the terms, degrees and digits of the answer, so it is a poor choice where little cancels.

    >>> from eliminant.rings.exact import ExactRing
    >>> ring = ExactRing(["x"])
    >>> x = ring.gens[0]
    >>> solve("solve", Problem(ring, [[x**2 - 1]], [[2 * x + 2]], form="lowest")).rows
    [[Quotient(numerator=2, denominator=v0 - 1)]]
    """
    question = Question(problem)
    BlackBox(question.rest).require_regular()
    return question.answer(finished(reconstruct(BlackBox(question.part))))


def reconstruct(box: BlackBox) -> Work[Quotients]:
    box.require_regular()
    known: list[tuple[Image, Image]] = []
    modulus, failures = 1, 0
    while failures < chance.MOST_UNLUCKY:
        prime = chance.prime()
        try:
            if not modulus % prime:
                raise UnluckyError
            images = yield from _Field(box, prime).quotients(known)
        except UnluckyError:  # perhaps it was the first prime that lost a term, so its monomials are dropped too
            known, modulus, failures = [], 1, failures + 1
            continue
        yield NUMBER_SECONDS * sum(map(len, chain(*images))) * (1 + modulus.bit_length() // chance.PRIME_BITS)
        if known:
            _combine(chain(*known), modulus, chain(*images), prime)
        known, modulus = known or [(above, dict(below)) for above, below in images], modulus * prime
        if (found := _over_the_integers(known, modulus, box.ring.over_integers)) is not None and _holds(box, found):
            places = product(range(len(box.system.wanted)), range(box.system.sides))
            return {place: Quotient(*lowest_terms(*pair)) for place, pair in zip(places, found) if pair[0]}
    raise chance.out_of_luck()


class _Field:
    """The work for one prime. Its lines are anchor + z·(end - anchor), sampled at z = 0, 1, 2, ..."""

    def __init__(self, box: BlackBox, prime: int) -> None:
        self.box, self.prime = box, prime
        self.anchor = chance.residues(box.variables, prime)
        self.seconds = CALL_SECONDS + box.solving_seconds(box.system.sides) + NUMBER_SECONDS * box.outputs
        self.tables: dict[int, tuple[Any, Any]] = {}

    def quotients(self, known: list[tuple[Image, Image]]) -> Work[list[tuple[Image, Image]]]:
        """For each entry a numerator, and a denominator whose first coefficient is 1; with the monomials of `known`."""
        box, prime, context = self.box, self.prime, self.box.ring.over_integers.context
        on_line = yield from self._on_a_random_line()
        # Entries share a denominator if they do on a line. The one with the shortest numerator stands for the others.
        keys = [str(below) for _, below in on_line]
        leaders = {keys[k]: k for k in sorted(range(box.outputs), key=lambda k: -on_line[k][0].degree())}
        length = max((on_line[k][0].degree() + on_line[k][1].degree() + 2 for k in leaders.values()), default=1)

        def denominators(end: list[int]) -> Work[list[int]]:
            values: list[list[int]] = []
            yield from self._sample(values, end, length)
            found = []
            for k in leaders.values():
                yield euclid_seconds(length)
                pair = self._quotient(values, k)
                if pair is None or pair[1].degree() != on_line[k][1].degree() or not pair[1](0):
                    raise UnluckyError
                found.append(int(pair[1](1) / pair[1](0)))
            return found

        def recovered(probe: Probe, outputs: Collection[int], side: int) -> Work[list[Image]]:
            if known:
                return refill(probe, [known[k][side] for k in outputs], box.variables, prime)
            degree = max([0, *(pair[side].degree() for pair in on_line)])
            return interpolate(probe, len(outputs), box.variables, degree, prime)

        belows = yield from recovered(denominators, leaders.values(), 1)
        if not all(below and below[max(below)] for below in belows):
            raise UnluckyError
        monic = {key: _times(below, pow(below[max(below)], -1, prime), prime) for key, below in zip(leaders, belows)}
        polynomials = {key: context.from_dict(below) for key, below in monic.items()}

        def numerators(point: list[int]) -> Work[list[int]]:
            yield NUMBER_SECONDS * sum(map(len, belows))
            values = yield from self._solve(point)
            at_point = {key: int(below(*point) % prime) for key, below in polynomials.items()}
            return [value * at_point[key] % prime for value, key in zip(values, keys)]

        aboves = yield from recovered(numerators, range(box.outputs), 0)
        return [(above, monic[key]) for above, key in zip(aboves, keys)]

    def _on_a_random_line(self) -> Work[list[tuple[Any, Any]]]:
        end = chance.residues(self.box.variables, self.prime)
        values: list[list[int]] = []
        found: list[tuple[Any, Any]] = []
        yield from self._sample(values, end, 4)
        while len(found) < self.box.outputs:
            yield euclid_seconds(len(values))
            if pair := self._quotient(values, len(found)):
                found.append(pair)
            else:
                yield from self._sample(values, end, 2 * len(values))
        return found

    def _sample(self, values: list[list[int]], end: list[int], length: int) -> Work[None]:
        if length not in self.tables:
            yield NUMBER_SECONDS * length**2 + PRODUCT_SECONDS * length**3
            powers = [[pow(z, e, self.prime) for e in range(length)] for z in range(length)]
            nodes = prod(nmod_poly([-z, 1], self.prime) for z in range(length))
            self.tables[length] = nodes, nmod_mat(powers, self.prime).inv()
        for z in range(len(values), length):
            values.append((yield from self._solve([(a + z * (b - a)) % self.prime for a, b in zip(self.anchor, end)])))

    def _quotient(self, values: list[list[int]], output: int) -> tuple[Any, Any] | None:
        nodes, inverse = self.tables[len(values)]
        coefficients = inverse * nmod_mat([[each[output]] for each in values], self.prime)
        return short_quotient(nodes, nmod_poly(coefficients.entries(), self.prime))

    def _solve(self, point: list[int]) -> Work[list[int]]:
        yield self.seconds
        if (values := self.box.solve(self.prime, point)) is None:
            raise UnluckyError
        return values


def _times(image: Image, factor: int, modulus: int) -> Image:
    return {monomial: value * factor % modulus for monomial, value in image.items()}


def _combine(known: Iterable[Image], modulus: int, images: Iterable[Image], prime: int) -> None:
    """Chinese remaindering, in place."""
    inverse = pow(modulus, -1, prime)
    for old, new in zip(known, images):
        for monomial, value in old.items():
            old[monomial] = value + modulus * ((new.get(monomial, 0) - value) * inverse % prime)


def _over_the_integers(known: list[tuple[Image, Image]], modulus: int, ring: Any) -> list[list[Any]] | None:
    """Each pair times the common denominator of its coefficients, by Wang's rational reconstruction."""
    bound, half, found = isqrt(modulus // 2), modulus // 2, []
    for above, below in known:
        scale = 1
        for value in (*below.values(), *above.values()):
            _, factor = short_fraction(value * scale % modulus, modulus, bound)
            if (scale := scale * abs(factor)) > bound:
                return None
        signed = ({m: (value * scale + half) % modulus - half for m, value in each.items()} for each in (above, below))
        found.append(list(map(ring.from_dict, signed)))
    return found


def _holds(box: BlackBox, quotients: list[list[Any]]) -> bool:
    for _ in range(chance.TRIALS):
        prime = chance.prime()
        point = chance.residues(box.variables, prime)
        values = box.solve(prime, point)
        if values is None or any((a(*point) - x * b(*point)) % prime for x, (a, b) in zip(values, quotients)):
            return False
    return True
