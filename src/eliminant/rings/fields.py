"""Arrays of a ring's coefficients, for the methods that do numeric linear algebra.

An array indexes, broadcasts and does arithmetic like numpy's. Float routines avoid BLAS, whose order of
operations varies between machines.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from flint import fmpq, fmpq_mat

from eliminant.model.errors import FloatRangeError
from eliminant.rings.protocol import Array as Array
from eliminant.rings.protocol import Field as Field
from eliminant.rings.protocol import total
from eliminant.rings.rounding import INITIAL_ERROR, rounded


def identity(field: Field, size: int) -> Array:
    result = field.zeros(size, size)
    result[range(size), range(size)] = field.numbers([1] * size)
    return result


class ExactField:
    """Object arrays of FLINT's rationals."""

    tolerance = 0.0

    def zeros(self, *shape: int) -> Array:
        return np.full(shape, fmpq(0), dtype=object)

    def array(self, coefficients: Sequence[Any]) -> Array:
        return np.fromiter(map(fmpq, coefficients), dtype=object, count=len(coefficients))

    def numbers(self, exact: Sequence[Any]) -> Array:
        return self.array(exact)

    def coefficients(self, vector: Array) -> list[Any]:
        return list(vector)

    def sizes(self, array: Array) -> Array:
        bits = np.array([x.p.bit_length() - x.q.bit_length() if x else -np.inf for x in array.flat], dtype=float)
        return np.where(bits == -np.inf, 0.0, np.exp2(bits.clip(-300, 300))).reshape(array.shape)

    def matmul(self, left: Array, right: Array) -> Array:
        return from_flint(to_flint(left) * to_flint(right))


def to_flint(array: Array) -> Any:
    return fmpq_mat(*array.shape, array.ravel().tolist())


def from_flint(matrix: Any) -> Array:
    shape = matrix.nrows(), matrix.ncols()
    return np.fromiter(matrix.entries(), dtype=object, count=shape[0] * shape[1]).reshape(shape)


class FloatField:
    """numpy's float arrays, or `EffectiveArray`s."""

    tolerance = 1e-11

    def __init__(self, effective: bool) -> None:
        self.effective = effective

    def zeros(self, *shape: int) -> Array:
        return EffectiveArray(np.zeros(shape), np.zeros(shape)) if self.effective else np.zeros(shape)

    def array(self, coefficients: Sequence[Any]) -> Array:
        plain = np.array(coefficients, dtype=float)
        return EffectiveArray(*plain.reshape(-1, 2).T) if self.effective else plain

    def numbers(self, exact: Sequence[Any]) -> Array:
        return self.approximations(np.array([rounded(number) for number in exact], dtype=float))

    def approximations(self, plain: Array) -> Array:
        """An array of freshly rounded real or complex numbers."""
        return EffectiveArray(plain, INITIAL_ERROR * abs(plain)) if self.effective else plain

    def coefficients(self, vector: Array) -> list[Any]:
        if self.effective:
            return list(zip(vector.value.real.tolist(), vector.error.tolist()))
        return list(vector.real.tolist())

    def sizes(self, array: Array) -> Array:
        sizes = abs(array.value if self.effective else array)
        if not np.isfinite(sizes).all():
            raise FloatRangeError("overflow: a coefficient left the range of binary64")
        return sizes

    def matmul(self, left: Array, right: Array) -> Array:
        products = (left[:, k : k + 1] * right[k : k + 1] for k in range(left.shape[1]))
        return total(products, self.zeros(left.shape[0], right.shape[1]))


class EffectiveArray:
    """An array of effective floats: values, real or complex, and the estimated error of each."""

    def __init__(self, value: Array, error: Array) -> None:
        self.value = value
        self.error = error

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(np.shape(self.value))

    def reshape(self, *shape: int) -> "EffectiveArray":
        return EffectiveArray(self.value.reshape(shape), self.error.reshape(shape))

    def transpose(self, *axes: int) -> "EffectiveArray":
        return EffectiveArray(self.value.transpose(*axes), self.error.transpose(*axes))

    def copy(self) -> "EffectiveArray":
        return EffectiveArray(self.value.copy(), self.error.copy())

    def __getitem__(self, index: Any) -> "EffectiveArray":
        return EffectiveArray(self.value[index], self.error[index])

    def __setitem__(self, index: Any, other: "EffectiveArray") -> None:
        self.value[index] = other.value
        self.error[index] = other.error

    def __neg__(self) -> "EffectiveArray":
        return EffectiveArray(-self.value, self.error.copy())

    def __add__(self, other: "EffectiveArray") -> "EffectiveArray":
        value, error = self.value + other.value, np.maximum(self.error, other.error)
        dropped = (abs(value) <= error) & np.isfinite(value)
        return EffectiveArray(np.where(dropped, 0.0, value), np.where(dropped, 0.0, error))

    def __sub__(self, other: "EffectiveArray") -> "EffectiveArray":
        return self + -other

    def __mul__(self, other: "EffectiveArray") -> "EffectiveArray":
        error = np.maximum(abs(self.value) * other.error, abs(other.value) * self.error)
        return EffectiveArray(self.value * other.value, error)

    def __truediv__(self, other: "EffectiveArray") -> "EffectiveArray":
        value = self.value / other.value
        return EffectiveArray(value, np.maximum(self.error, abs(value) * other.error) / abs(other.value))
