"""The errors of a float answer: true ones against the exact answer, in exact arithmetic, and efloat's estimates."""

from collections.abc import Sequence
from typing import Any, TypeAlias

from flint import fmpq

from eliminant.model.problem import Solution
from eliminant.rings import Monomial, Polynomial
from eliminant.rings.exact import ExactRing
from eliminant.rings.floats import rounded

Form: TypeAlias = list[dict[Monomial, Any]]
"""The terms of each polynomial of an answer, a solution's denominator first. Unlike FLINT's, these pickle."""


def polynomials(answer: Any) -> list[Polynomial]:
    if isinstance(answer, Solution):
        return [answer.denominator, *(entry for row in answer.numerators for entry in row)]
    return answer if isinstance(answer, list) else [answer]


def fingerprint(answer: Any) -> list[Any] | None:
    """Equal for float answers that agree to the last bit."""
    return None if answer is None else [part.values for part in polynomials(answer)]


def exact_forms(answer: Any, ring: ExactRing) -> list[Form]:
    """An exact answer as it stands and, for a solution with a common factor, also without it."""
    parts = polynomials(answer)
    forms = [parts]
    if isinstance(answer, Solution):
        shared = answer.denominator
        for part in parts[1:]:
            shared = shared if shared.is_constant() else shared.gcd(part)
        if not shared.is_constant():
            forms.append([part / shared for part in parts])
    return [list(map(ring.to_dict, form)) for form in forms]


def errors(answer: Any, forms: Sequence[Form] | None) -> dict[str, Any]:
    """The error fields of a record. Without exact `forms`, only the estimates."""
    parts = polynomials(answer)
    estimates = [error / abs(part.values[key]) for part in parts for key, error in part.errors.items()]
    found = {"est_error_min": min(estimates, default=None), "est_error_max": max(estimates, default=None)}
    if forms is None:
        return found
    ours = [
        {part.ring.unpack(k): fmpq(*value.as_integer_ratio()) for k, value in part.values.items()} for part in parts
    ]
    exact, scale = forms[0], fmpq(1)
    if isinstance(answer, Solution):
        # A solution is fixed only up to a factor: agree on the form, and on the largest coefficient below.
        exact = min(forms, key=lambda form: len(form[0].keys() ^ ours[0].keys()))
        anchor = max(exact[0], key=lambda monomial: abs(exact[0][monomial]))
        scale = exact[0][anchor] / ours[0][anchor] if anchor in ours[0] else None
    length = max(len(ours), len(exact))
    pairs = list(zip(ours + [{}] * (length - len(ours)), exact + [{}] * (length - len(exact))))
    spurious = sum(len(mine.keys() - theirs.keys()) for mine, theirs in pairs)
    lost = sum(len(theirs.keys() - mine.keys()) for mine, theirs in pairs)
    relative = [
        abs(value * scale / theirs[monomial] - 1)
        for mine, theirs in pairs
        for monomial, value in mine.items()
        if monomial in theirs and scale is not None
    ]
    largest = rounded(max(relative)) if relative else None if spurious or lost else 0.0
    return found | {"rel_error": largest, "spurious_terms": spurious, "lost_terms": lost}
