"""Vectors of doubles as values in numba, so that sums stay in registers, and residues carried exactly in them.

LLVM splits a vector into whatever registers the processor has. With a prime below 2^24 a residue lies within
±(p/2 + 1), so a product is about 2^46 at most, and 127 of them add up without rounding. Loops reduce
their sums every `DELAY` products, which leaves room to pass a sum from one loop to the next unreduced.
"""

import operator
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import models, overload, register_model

from .native import address_of, inlined, inner, intrinsic

DELAY = 32


class Vector(types.Type):  # type: ignore[misc]
    def __init__(self, lanes: int) -> None:
        self.lanes = lanes
        super().__init__(f"Vector{lanes}")


class _Model(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, vector: Vector) -> None:
        super().__init__(manager, vector, ir.VectorType(ir.DoubleType(), vector.lanes))


register_model(Vector)(_Model)


def _row(context: Any, builder: Any, signature: Any, arguments: Any, lanes: int) -> Any:
    data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
    place = builder.gep(data, [builder.mul(arguments[1], ir.IntType(64)(lanes))])
    return builder.bitcast(place, ir.VectorType(ir.DoubleType(), lanes).as_pointer())


def makers(lanes: int) -> tuple[Any, Any]:
    """`load(table, row)`, for a table with that many columns, and `spread(number)`, which fills every lane."""

    @intrinsic
    def load(typing: Any, table: Any, row: Any) -> Any:
        def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            return builder.load(_row(context, builder, signature, arguments, lanes), align=8)

        return Vector(lanes)(table, types.int64), build

    @intrinsic
    def spread(typing: Any, number: Any) -> Any:
        def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            empty = ir.Constant(ir.VectorType(ir.DoubleType(), lanes), ir.Undefined)
            first = builder.insert_element(empty, arguments[0], ir.IntType(32)(0))
            return builder.shuffle_vector(first, empty, ir.Constant(ir.VectorType(ir.IntType(32), lanes), None))

        return Vector(lanes)(types.float64), build

    return load, spread


@intrinsic
def store(typing: Any, table: Any, row: Any, value: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        builder.store(arguments[2], _row(context, builder, signature, arguments, value.lanes), align=8)

    return types.void(table, types.int64, value), build


@intrinsic
def has_zero(typing: Any, value: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        zeros = builder.fcmp_ordered("==", arguments[0], ir.Constant(arguments[0].type, None))
        bits = ir.IntType(value.lanes)
        return builder.icmp_unsigned("!=", builder.bitcast(zeros, bits), bits(0))

    return types.boolean(value), build


@intrinsic
def residue(typing: Any, value: Any, modulus: Any) -> Any:
    """value - p·round(value / p), for `modulus` = (p, 1 / p)."""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        x, (p, reciprocal) = arguments[0], cgutils.unpack_tuple(builder, arguments[1])
        rint = cgutils.get_or_insert_function(
            builder.module, ir.FunctionType(x.type, [x.type]), f"llvm.rint.v{value.lanes}f64"
        )
        multiple = builder.fmul(p, builder.call(rint, [builder.fmul(x, reciprocal)]), flags=["contract"])
        return builder.fsub(x, multiple, flags=["contract"])

    return value(value, modulus), build


def _define(instruction: str, *operators: Any) -> None:
    @intrinsic
    def apply(typing: Any, a: Any, b: Any) -> Any:
        return a(a, b), lambda context, builder, _, args: getattr(builder, instruction)(*args, flags=["contract"])

    for each in operators:
        overload(each)(lambda a, b: (lambda a, b: apply(a, b)) if isinstance(a, Vector) and a == b else None)


_define("fadd", operator.add, operator.iadd)
_define("fsub", operator.sub, operator.isub)
_define("fmul", operator.mul)


@inner
def table(rows: int, lanes: int) -> Any:
    """Unfilled rows that start on cache lines."""
    room = np.empty(rows * lanes + 8)
    start = -address_of(room) % 64 // 8
    return room[start : start + rows * lanes].reshape(rows, lanes)


@inlined
def inverse(value: Any, one: Any, prime: int, modulus: Any) -> Any:
    """By Fermat's theorem, which has no branches on the data; 0 gives 0."""
    result, exponent = one, prime - 2
    while exponent:
        if exponent & 1:
            result = residue(result * value, modulus)
        value = residue(value * value, modulus)
        exponent >>= 1
    return result
