"""Section 3 of Sanuki: lifting where A⁽⁰⁾ is singular or zero.

Each coefficient is found up to A⁽⁰⁾'s kernel, and carried as an affine function of those free parameters until
later equations fix them. The paper fixes them by substituting values for the variables, which is right only if
the series ends; the later equations are right always. A zero A⁽⁰⁾ is the case of rank 0, for which
`lifting` first tries the cheaper way of section 3.2.
"""

from itertools import combinations_with_replacement
from operator import sub

from eliminant import NoSeriesError
from eliminant.rings import Monomial
from eliminant.rings.fields import Array, Field, identity

from .coefficients import Layers
from .numeric import beside, row_reduce


def singular_series(a: Layers, b: Layers, order: int, degree_bound: int, field: Field) -> Layers:
    """The series up to `order`. With det A of lowest degree v, the equations up to order + v determine it."""
    origin = min(a)
    size, sides = b[origin].shape
    scale = max(field.sizes(part).max() for part in a.values())
    reduced, pivots = row_reduce(beside(a[origin], identity(field, size), field), size, scale, field)
    rank, transform = len(pivots), reduced[:, size:]
    kernel = _kernel(reduced[:, :size], pivots, size, field)
    # The columns of a coefficient: one for each parameter, then one for each right-hand side.
    x: Layers = {}
    for degree in range(order + degree_bound + 1):
        monomials = _of_degree(degree, len(origin))
        fresh = len(monomials) * (size - rank)
        x = {monomial: beside(field.zeros(size, fresh), value, field) for monomial, value in x.items()}
        width = x[origin].shape[1] if x else fresh + sides
        conditions, largest = field.zeros(fresh, width), 0.0
        for index, monomial in enumerate(monomials):
            rest = field.zeros(size, width)
            if monomial in b:
                rest[:, width - sides :] = b[monomial]
            for lower, part in a.items():
                if any(lower) and (other := tuple(map(sub, monomial, lower))) in x:
                    product = field.matmul(part, x[other])
                    rest, largest = rest - product, max(largest, field.sizes(product).max())
            largest = max(largest, field.sizes(rest).max())
            rest = field.matmul(transform, rest)
            own = slice(index * (size - rank), (index + 1) * (size - rank))
            conditions[own] = rest[rank:]
            x[monomial] = field.zeros(size, width)
            x[monomial][pivots] = rest[:rank]
            x[monomial][:, own] = kernel
        x = _constrained(x, conditions, sides, largest, field)
        wanted = {monomial: value for monomial, value in x.items() if sum(monomial) <= order}
        if degree >= order and all((field.sizes(v[:, :-sides]) <= field.tolerance).all() for v in wanted.values()):
            return {monomial: value[:, -sides:] for monomial, value in wanted.items()}
    raise NoSeriesError("the equations do not determine a power series at this point to working precision")


def _constrained(x: Layers, conditions: Array, sides: int, scale: float, field: Field) -> Layers:
    """The coefficients with every parameter that the conditions fix substituted."""
    width = conditions.shape[1]
    reduced, pivots = row_reduce(conditions, width - sides, scale, field)
    if (field.sizes(reduced[len(pivots) :, -sides:]) > scale * field.tolerance).any():
        raise NoSeriesError("the solution has no power series at this point: the lifting equations contradict")
    substitution = _kernel(reduced, pivots, width, field)
    return {monomial: field.matmul(value, substitution) for monomial, value in x.items()}


def _kernel(reduced: Array, pivots: list[int], width: int, field: Field) -> Array:
    """A basis of a reduced matrix's kernel: a column for each free unknown, in order."""
    free = [column for column in range(width) if column not in pivots]
    basis = identity(field, width)[:, free]
    basis[pivots] = -reduced[: len(pivots), free]
    return basis


def _of_degree(degree: int, variables: int) -> list[Monomial]:
    choices = combinations_with_replacement(range(variables), degree)
    return [tuple(choice.count(variable) for variable in range(variables)) for choice in choices]
