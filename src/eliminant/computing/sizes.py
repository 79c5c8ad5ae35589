"""Estimates how large an expanded answer would be, from how the minors of a growing part of the matrix swell.

The terms are extrapolated by a power of the order. That is right for few variables and too low for many, so an
estimate that passes a limit is good reason not to try.
"""

import os
import resource
from collections.abc import Callable, Container
from contextlib import suppress
from dataclasses import replace
from math import comb, log, log10
from pathlib import Path
from random import Random
from time import process_time
from typing import Any

from flint import fmpq_mat, nmod, nmod_mat

from eliminant.computing.pivots import sparse_pivots
from eliminant.computing.probes import probed
from eliminant.model.elements import SparseRow
from eliminant.model.problem import Probe, Problem
from eliminant.model.units import format_bytes

ENOUGH_TERMS = 100_000
MOST_SECONDS = 1.0
"""The minors stop growing before this many terms, or after this long."""
LEAST_ORDER, MOST_GROWN, MOST_ORDER = 3, 100, 2000
FACTORIAL_GROWTH = 1.1
"""Where the ratio of successive minors itself grows by this, the last ratio is taken to last."""
MARGIN = 2
"""How many times the memory an estimate must be, to pass it clearly."""
MOST_MEASURED_VARIABLES = 64
"""Each variable's degree takes a determinant to measure. With more, only the total degree is."""
STRETCH_BITS = 64


def machine_memory() -> int:
    """The bytes that this process could get."""
    limits = [os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"), resource.getrlimit(resource.RLIMIT_AS)[0]]
    with suppress(OSError, ValueError):
        limits.append(int(Path("/sys/fs/cgroup/memory.max").read_text()))
    return min(limit for limit in limits if limit > 0)


def excess(task: str, problem: Problem, det: Callable[[Problem], Any], memory: int) -> str | None:
    """What to tell a user whose answer would clearly need more memory. `det` gives a determinant as a `Quotient`."""
    size = problem.shape[0]
    if task not in ("det", "inverse", "solve") or problem.shape != (size, size):
        return None
    if (digits := _log_terms(problem, det)) is None:
        return None
    digits += log10({"det": 1, "solve": 2, "inverse": size}[task])
    term_bytes = 8 + 8 * -(-len(problem.ring.names) // 8)
    if digits + log10(term_bytes) < log10(MARGIN * memory):
        return None
    if not problem.has_fractions:
        digits = min(digits, _log_monomials(problem) + log10(1 if task == "det" else size))
        if digits + log10(term_bytes) < log10(MARGIN * memory):
            return None
    needed = format_bytes(10**digits * term_bytes) if digits + log10(term_bytes) < 13 else "thousands of GB"
    others = "--form factored if it has small factors" if task == "det" else "--lowest-terms or --only if much cancels"
    return (
        f"the expanded answer would have an estimated 10^{digits:.0f} terms or more and take {needed}, "
        f"where the limit is {format_bytes(memory)}. Ask for --form program, or for {others}"
    )


def _effective(rows: list[SparseRow], probe: Probe) -> list[SparseRow] | None:
    """The entries on which the determinant depends, since their cofactors are not zero. None if it is zero itself."""
    values = [(i, j, probe.value(entry)) for i, row in enumerate(rows) for j, entry in row.items()]
    if not values or not isinstance(values[0][2], nmod) or len(rows) > MOST_ORDER:
        return None
    matrix = nmod_mat(len(rows), len(rows), values[0][2].modulus())
    for i, j, value in values:
        matrix[i, j] = value
    if matrix.det() == 0:
        return None
    inverse = matrix.inv()
    return [{j: entry for j, entry in row.items() if inverse[j, i] != 0} for i, row in enumerate(rows)]


def _neighbourhood(rows: list[SparseRow]) -> list[SparseRow]:
    """Rows that each share columns with those before and bring few new ones, with columns in order of appearance."""
    left, places, chosen = list(rows), dict[int, int](), list[SparseRow]()
    while left and len(chosen) < MOST_GROWN:
        new = [len(row.keys() - places.keys()) for row in left]
        row = left.pop(min(range(len(left)), key=lambda i: (new[i] == len(left[i]), new[i])))
        for j in sorted(row.keys() - places.keys(), key=lambda j: -len(row[j])):
            places[j] = len(places)
        chosen.append({places[j]: entry for j, entry in row.items()})
    return chosen


def _log_terms(problem: Problem, det: Callable[[Problem], Any]) -> float | None:
    """The decimal logarithm of the determinant's terms; None if it is zero, or nothing can be told."""
    if not (original := next(probed(problem, lambda probe: _effective(problem.sparse_rows(), probe)))):
        return None
    rows = _neighbourhood(original)
    pivots = next(probed(problem, lambda at: sparse_pivots([{j: at.value(e) for j, e in r.items()} for r in rows], at)))
    terms, foreseen, start = [1], 1, process_time()
    while len(terms) <= len(rows) and foreseen < ENOUGH_TERMS and process_time() - start < MOST_SECONDS:
        chosen = pivots.columns[: len(terms)]
        part = [{k: row[j] for k, j in enumerate(chosen) if j in row} for row in rows[: len(terms)]]
        minor = replace(problem, matrix=[], rows=part, columns=len(part), rhs=None, only=None, form="lowest")
        terms.append(sum(map(len, det(minor))))
        foreseen = terms[-1] ** 2 // terms[-2]
    if (reached := len(terms) - 1) < LEAST_ORDER:
        return None
    ratio = terms[-1] / terms[-2]
    if ratio > FACTORIAL_GROWTH * terms[-2] / terms[-3] > FACTORIAL_GROWTH * terms[-3] / terms[-4]:
        return log10(terms[-1]) + log10(ratio) * (len(original) - reached)
    exponent = log(terms[-1] / terms[-3]) / log(reached / (reached - 2))
    return log10(terms[-1]) + max(0.0, exponent) * log10(len(original) / reached)


def _log_monomials(problem: Problem) -> float:
    """How many the determinant's true degrees allow. Stretching a variable adds bits in proportion to its degree."""
    count, rng = len(problem.ring.names), Random(0)
    if problem.ring.modulus:
        return float("inf")
    point, matrix = [rng.getrandbits(32) for _ in range(count)], problem.dense().matrix

    def bits(stretched: Container[int]) -> int:
        at = [value << STRETCH_BITS * (index in stretched) for index, value in enumerate(point)]
        value = fmpq_mat([[entry(*at) if entry else 0 for entry in row] for row in matrix]).det()
        return int(value.p.bit_length() - value.q.bit_length())

    plain = bits(())

    def degree(variables: Container[int]) -> int:
        return max(0, round((bits(variables) - plain) / STRETCH_BITS))

    by_total = log10(comb(count + degree(range(count)), count))
    if count > MOST_MEASURED_VARIABLES:
        return by_total
    return min(by_total, sum(log10(1 + degree([index])) for index in range(count)))
