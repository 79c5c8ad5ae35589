"""From the trees of a problem's entries to polynomials or sums of fractions in one ring."""

import re
from collections.abc import Mapping
from typing import Any

from flint import fmpq

from eliminant.model.errors import InputError
from eliminant.reading import balls, growth
from eliminant.reading.atoms import Atoms, Lessons, Restart
from eliminant.reading.symbols import Symbols
from eliminant.reading.syntax import FUNCTIONS, IMAGINARY, PI, Tree, room_to_nest
from eliminant.rings import Element, Monomial, total
from eliminant.rings.exact import ExactRing
from eliminant.rings.fractions import FractionRing, FractionSum


def build(
    trees: Mapping[str, Tree], imaginary: str | None, originals: dict[str, Any]
) -> tuple[ExactRing | FractionRing, dict[str, Element], Symbols]:
    """The smallest ring that holds the entries, their values, and its symbols. `trees` is keyed by place."""
    names, shown_imaginary = _names(trees, imaginary, originals)
    lessons = Lessons()
    while True:
        symbols = Symbols(originals=originals, imaginary=shown_imaginary)
        builder, values = _Builder(names, lessons, symbols, imaginary), {}
        try:
            with room_to_nest():
                for place, tree in trees.items():
                    values[place] = builder.entry(tree)
        except Restart:
            continue
        except InputError as error:
            raise InputError(f"{place}: {error}") from None
        return _compacted(builder, values)


def _names(trees: Mapping[str, Tree], imaginary: str | None, originals: dict[str, Any]) -> tuple[list[str], str | None]:
    """The plain symbols in natural order, and how the imaginary unit will be written."""
    names: set[str] = set()
    called: dict[str, str] = {}
    explicit = False
    for place, tree in trees.items():
        pending = [tree]
        while pending:
            node = pending.pop()
            if type(node) is str:
                names.add(node)
            elif type(node) is tuple:
                explicit |= node is IMAGINARY
                if node[0] == "call":
                    called.setdefault(node[1], place)
                pending += node[-1] if node[0] in ("+", "*", "call") else node[1:]
    for name in sorted((names & called.keys()) - FUNCTIONS - originals.keys()):
        raise InputError(
            f"{called[name]}: {name} is used as a symbol and as a function; for a product write {name}*(...)"
        )
    growth.check_variables(len(names))
    ordered = sorted(names - {imaginary}, key=lambda name: (re.sub("[0-9]+", lambda d: d[0].zfill(12), name), name))
    return ordered, imaginary or ("I" if explicit and "I" not in names else None)


class _Builder:
    def __init__(self, names: list[str], lessons: Lessons, symbols: Symbols, imaginary: str | None) -> None:
        self.polynomials = ExactRing([""] * lessons.room + names, rational=True)
        self.ring = FractionRing(self.polynomials)
        self.places = {name: lessons.room + index for index, name in enumerate(names)}
        self.atoms = Atoms(self.ring, lessons, symbols, self.reciprocal)
        self.symbols, self.imaginary = symbols, imaginary

    def entry(self, tree: Tree) -> FractionSum:
        value, one = self.value(tree), self.polynomials.one
        if not self.symbols.relations:
            return value
        reduced = (
            self.ring.fraction(*(self.symbols.reduce(part, self.polynomials) for part in (above, below.expanded(one))))
            for below, above in value.parts.items()
        )
        try:
            result: FractionSum = total(reduced, self.ring.zero)
        except ZeroDivisionError:
            raise InputError("division by zero") from None
        return result

    def value(self, tree: Tree) -> FractionSum:
        if type(tree) is not tuple:
            return self.atoms.imaginary() if type(tree) is str and tree == self.imaginary else self.sum((tree,))
        kind = tree[0]
        if kind == "+":
            return self.sum(tree[1])
        if kind == "*":
            factors = [self.value(factor) for factor in tree[1]]
            while len(factors) > 1:
                pairs = [growth.product(a, b) for a, b in zip(factors[::2], factors[1::2])]
                factors = pairs + factors[2 * len(pairs) :]
            return factors[0]
        if kind in ("-", "/"):
            return -self.value(tree[1]) if kind == "-" else self.reciprocal(self.value(tree[1]))
        if kind == "^":
            return self.power(self.value(tree[1]), self.value(tree[2]))
        if kind == "call":
            return self.atoms.call(tree[1], [self.value(argument) for argument in tree[2]])
        return self.atoms.pi() if tree is PI else self.atoms.imaginary()

    def sum(self, terms: tuple[Tree, ...]) -> FractionSum:
        """Plain terms are gathered in a dict, which keeps a long expanded polynomial linear to read."""
        gathered: dict[Monomial, Any] = {}
        others = []
        for term in terms:
            exponents = [0] * len(self.polynomials.names)
            coefficient = self.monomial(term, exponents)
            if coefficient is None:
                others.append(self.value(term))
            else:
                key = tuple(exponents)
                gathered[key] = gathered.get(key, 0) + coefficient
        result: FractionSum = total([self.ring.whole(self.polynomials.from_dict(gathered)), *others], self.ring.zero)
        return result

    def monomial(self, tree: Tree, exponents: list[int]) -> Any:
        """The coefficient of a product of numbers and powers of symbols, whose exponents it adds up; else None."""
        if type(tree) is str:
            tree = ("^", tree, 1)
        elif type(tree) is not tuple:
            return tree
        kind = tree[0]
        if kind == "^" and type(tree[1]) is str and tree[1] in self.places and type(tree[2]) not in (str, tuple):
            if tree[2].denominator != 1 or tree[2] < 0:
                return None
            exponents[self.places[tree[1]]] += int(tree[2].numerator)
            growth.check_degree(exponents[self.places[tree[1]]])
            return 1
        if kind == "-":
            coefficient = self.monomial(tree[1], exponents)
            return None if coefficient is None else -coefficient
        if kind == "/" and type(tree[1]) not in (str, tuple) and tree[1]:
            return 1 / fmpq(tree[1])
        if kind != "*" or len(tree[1]) > 100:
            return None
        coefficient = 1
        for factor in tree[1]:
            if (more := self.monomial(factor, exponents)) is None:
                return None
            coefficient *= more
        return coefficient

    def reciprocal(self, value: FractionSum) -> FractionSum:
        above, below = self.atoms.quotient(value)
        if not above or (self.symbols.atoms and balls.is_zero(above, tuple(self.atoms.names), self.symbols)):
            raise InputError("division by zero")
        return self.ring.fraction(below, above)

    def power(self, base: FractionSum, exponent: FractionSum) -> FractionSum:
        above, below = self.atoms.quotient(exponent)
        if not above.is_constant() or not below.is_one():
            if self.atoms.text(base) == "exp(1)":
                return self.atoms.call("exp", [exponent])
            return self.atoms.general_power(base, exponent)
        number = above.leading_coefficient()
        growth.check_degree(number)
        if number.denominator != 1:
            return self.atoms.root(base, number)
        return growth.power(self.reciprocal(base) if number < 0 else base, abs(number.numerator))


def _compacted(
    builder: _Builder, values: dict[str, FractionSum]
) -> tuple[ExactRing | FractionRing, dict[str, Element], Symbols]:
    """The values without the spare variables, over the integers if they allow it, and as polynomials if they are."""
    names, symbols = builder.atoms.names, builder.symbols
    spare = builder.atoms.lessons.room - len(symbols.atoms)
    numerators = (above for value in values.values() for above in value.parts.values())
    rationals = ExactRing(names[spare:], rational=True)
    ring = (
        rationals
        if any(c.denominator != 1 for above in numerators for c in above.coeffs())
        else rationals.over_integers
    )
    places = {index: index - spare for index in range(spare, len(names))}

    def moved(polynomial: Element) -> Element:
        return ring.convert(rationals.moved(polynomial, places))

    symbols.relations = list(map(moved, symbols.relations))
    one, unit = builder.polynomials.one, builder.ring.unit
    if all(below is unit for value in values.values() for below in value.parts):
        return (
            ring,
            {place: moved(value.parts[unit]) if value else ring.zero for place, value in values.items()},
            symbols,
        )
    fractions = FractionRing(ring)
    sums = {
        place: FractionSum(
            fractions, {fractions.denominator(moved(d.expanded(one))): moved(n) for d, n in value.parts.items()}
        )
        for place, value in values.items()
    }
    return fractions, sums, symbols
