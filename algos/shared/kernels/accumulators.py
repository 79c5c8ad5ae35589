"""Two ways to add up the terms of one chunk, whose keys differ only in their last bits, and to write them in order.

A term is added under the complement of its key's low word, so that ascending cells are descending monomials.
The dense way has a cell for every key. The hashed way has pairs of a key and a sum, and sorts them afterwards.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types

from .native import inlined, intrinsic, lowest_bit, words

DENSE_BITS = 16
SCATTER = 0x9E3779B97F4A7C15 - (1 << 64)
"""The golden ratio as a signed word, a multiplier that spreads keys over a hash table."""
_FEW = 24


@intrinsic
def _take_flags(typing: Any, flags: Any, group: Any) -> Any:
    """That group of 64 bytes as the bits of a word; the bytes are cleared."""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        vector = ir.VectorType(ir.IntType(8), 64)
        data = context.make_array(flags)(context, builder, arguments[0]).data
        place = builder.bitcast(builder.gep(data, [builder.shl(arguments[1], ir.IntType(64)(6))]), vector.as_pointer())
        raised = builder.icmp_unsigned("!=", builder.load(place, align=1), ir.Constant(vector, None))
        builder.store(ir.Constant(vector, None), place, align=1)
        return builder.bitcast(raised, ir.IntType(64))

    return types.int64(flags, types.int64), build


@inlined
def _product(factor: int, shift: int, term: int) -> tuple[int, int]:
    """A key and a coefficient."""
    return ~(shift + words(term)[1]), factor * words(term)[0]


@inlined
def _add_to_cell(scratch: Any, mask: int, product: Any) -> None:
    (cells, used, groups), cell = scratch, np.uint64(product[0] & mask)
    cells[cell] += product[1]
    used[cell] = groups[cell >> np.uint64(6)] = 1


@inlined
def add_dense(scratch: Any, mask: int, factor: int, shift: int, term: int, stop: int, step: int) -> None:
    """Add the terms from `term` to `stop`, times one with that coefficient and low word."""
    while term + 3 * step < stop:  # loads go first, as they may have to wait for any earlier store's address
        a, b = _product(factor, shift, term), _product(factor, shift, term + step)
        c, d = _product(factor, shift, term + 2 * step), _product(factor, shift, term + 3 * step)
        _add_to_cell(scratch, mask, a)
        _add_to_cell(scratch, mask, b)
        _add_to_cell(scratch, mask, c)
        _add_to_cell(scratch, mask, d)
        term += 4 * step
    while term < stop:
        _add_to_cell(scratch, mask, _product(factor, shift, term))
        term += step


@inlined
def flush_dense(scratch: Any, mask: int, high: int, top: int, step: int, out: int) -> tuple[int, int]:
    """Write and clear the cells, the first of which stands for the low word `top`. Returns the end and a height."""
    (cells, used, groups), height = scratch, 0
    for block in range((mask >> 12) + 1):
        raised = _take_flags(groups, block)
        while raised:
            group = 64 * block + lowest_bit(raised)
            touched = _take_flags(used, group)
            raised &= raised - 1
            while touched:
                cell = 64 * group + lowest_bit(touched)
                touched &= touched - 1
                value, cells[np.uint64(cell)] = cells[np.uint64(cell)], 0
                words(out)[0], words(out)[1], words(out)[2] = value, top - cell, high
                out, height = out + step * (value != 0), max(height, abs(value))
    return out, height


@inlined
def _add_to_pair(table: int, bits: int, count: int, product: Any) -> int:
    pairs, (key, value), last = words(table), product, (2 << bits) - 2
    slot = key * SCATTER >> 63 - bits & last
    while pairs[slot] != key:
        if not pairs[slot]:
            pairs[slot], pairs[slot + 1], words(table + (16 << bits))[count] = key, value, slot
            return count + 1
        slot = slot + 2 & last
    pairs[slot + 1] += value
    return count


@inlined
def add_hashed(table: int, bits: int, count: int, factor: int, shift: int, term: int, stop: int, step: int) -> int:
    """As `add_dense`, to a table that holds `count` keys; returns their new number.

    The table has 2^bits pairs, zero where free, and then as many words for the list of the pairs in use.
    """
    while term + 3 * step < stop:
        a, b = _product(factor, shift, term), _product(factor, shift, term + step)
        c, d = _product(factor, shift, term + 2 * step), _product(factor, shift, term + 3 * step)
        count = _add_to_pair(table, bits, _add_to_pair(table, bits, count, a), b)
        count = _add_to_pair(table, bits, _add_to_pair(table, bits, count, c), d)
        term += 4 * step
    while term < stop:
        count = _add_to_pair(table, bits, count, _product(factor, shift, term))
        term += step
    return count


@inlined
def empty_hashed(table: int, bits: int, count: int, out: int) -> int:
    """Move the nonzero sums to `out` as pairs of a coefficient and a low word, and return their number."""
    pairs, used, moved, kept = words(table), words(table + (16 << bits)), words(out), 0
    for k in range(count):
        slot = used[k]
        moved[2 * kept], moved[2 * kept + 1] = pairs[slot + 1], ~pairs[slot]
        kept += pairs[slot + 1] != 0
        pairs[slot] = pairs[slot + 1] = 0
    return kept


@inlined
def _sorted(first: int, second: int, count: int, tally: Any) -> Any:
    """The pairs at `first` by descending low word, there or at `second`."""
    source, target, differing = words(first), words(second), 0
    for k in range(count):
        differing |= source[2 * k + 1] ^ source[1]
    for k in range(1, count if count < _FEW else 0):
        value, key, place = source[2 * k], source[2 * k + 1], 2 * k
        while place and source[place - 1] < key:
            source[place], source[place + 1] = source[place - 2], source[place - 1]
            place -= 2
        source[place], source[place + 1] = value, key
    while differing and count >= _FEW:
        shift, digits = lowest_bit(differing), 63 if count < 200 else 255
        for digit in range(digits + 1):
            tally[digit] = 0
        for k in range(count):
            tally[~source[2 * k + 1] >> shift & digits] += 2
        place = 0
        for digit in range(digits + 1):
            tally[digit], place = place, place + tally[digit]
        for k in range(count):
            digit = ~source[2 * k + 1] >> shift & digits
            target[tally[digit]], target[tally[digit] + 1] = source[2 * k], source[2 * k + 1]
            tally[digit] += 2
        source, target, differing = target, source, differing & ~(digits << shift)
    return source


@inlined
def flush_hashed(table: int, bits: int, count: int, high: int, step: int, out: int) -> tuple[int, int]:
    """As `flush_dense`. After the list, the table has room for its pairs twice over, and for 256 words."""
    spare, height = table + (24 << bits), 0
    count = empty_hashed(table, bits, count, spare)
    pairs = _sorted(spare, spare + 16 * count, count, words(spare + 32 * count))
    for k in range(count):
        words(out)[0], words(out)[1], words(out)[2] = pairs[2 * k], pairs[2 * k + 1], high
        out, height = out + step, max(height, abs(pairs[2 * k]))
    return out, height
