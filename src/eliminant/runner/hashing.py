"""Hashes of problems and of null spaces, from their values at a point. Stored runs are compared by them."""

import hashlib
from collections.abc import Iterator
from typing import Any

from eliminant.model.elements import SparseRow
from eliminant.model.forms import Nullspace
from eliminant.model.problem import Problem
from eliminant.runner.elimination import Row, eliminate
from eliminant.runner.points import Point

MOST_HASHED_ZEROS = 5000**2
"""Up to the largest dense matrix that can be read, zeros are hashed too, so that dense and sparse agree."""


def problem_hash(task: str, problem: Problem, rows: list[SparseRow], point: Point) -> str:
    height, width = problem.shape

    def key(entry: Any) -> int:
        return point.key(point.value(entry))

    def listed() -> Iterator[str]:
        for row in rows:
            last = -1
            for column in sorted(row):
                yield f"{'0, ' * (column - last - 1)}{key(row[column])}, "
                last = column
            yield "0, " * (width - last - 1)

    eliminated = None if problem.variable is None else problem.ring.names[problem.variable]
    others = [problem.f, problem.g] if problem.is_pair else [entry for row in problem.rhs or () for entry in row]
    if height * width > MOST_HASHED_ZEROS:
        entries = repr([sorted((column, key(entry)) for column, entry in row.items()) for row in rows])
    else:
        entries = "".join(listed())
    entries = (entries + "".join(f"{key(entry)}, " for entry in others)).removesuffix(", ")
    text = f"({task!r}, {height}, {eliminated!r}, [{entries}])"
    if height != width or point.modulus or problem.only is not None:
        text += repr((width, point.modulus, None if problem.only is None else problem.wanted()))
    return hashlib.sha256(text.encode()).hexdigest()[:32]


def vectors_at(point: Point, answer: Nullspace) -> list[Row]:
    return [{index: point.value(entry) for index, entry in enumerate(vector) if entry} for vector in answer.vectors]


def span_invariants(point: Point, answer: Nullspace) -> list[int]:
    """The solution y of (V·R)·y = V·w for fixed random R and w, from which a change of the basis V cancels."""
    size, rows = len(answer.vectors), []
    nodes = [point.random("column", index) for index in range(len(answer.vectors[0]) if size else 0)]
    for vector in vectors_at(point, answer):
        row, powers = {}, vector
        for column in range(size + 1):
            powers = {index: value * nodes[index] for index, value in powers.items()}
            row[column] = sum(powers.values(), point.zero)
        rows.append(row)
    return [point.key(row.get(0, point.zero)) for row in eliminate(point, rows, size, 1).solution or ()]
