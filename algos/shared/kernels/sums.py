"""Sums of products of sparse polynomials whose exponents and coefficients fit machine words.

A term is a coefficient, the low word of its exponents and, if the `stride` is 3, their high word. Terms descend,
and one spare word follows them. Terms that agree but for the last `window` bits form a chunk. A heap merges the
products chunk by chunk, and `accumulators` add up each chunk. So overlapping products cost one addition for each
term, and disjoint ones one copy.
"""

from typing import Any

import numpy as np

from .accumulators import DENSE_BITS, add_dense, add_hashed, empty_hashed, flush_dense, flush_hashed
from .binding import SMALL
from .native import address_of, inlined, inner, kernel, lowest_bit, prefer_huge_pages, words

ADDRESS, LENGTH, HEIGHT = range(3)
"""What is known of a polynomial; its height is its largest coefficient in size."""
SHORT, LONG, SIGN = 0, 3, 6
"""Where a product's row holds its two factors and its multiple, from -2 to 2."""
ROOM = "i8, i8, Tuple((i8[::1], u1[::1], u1[::1])), i8[:, ::1]"
"""The types of the last arguments of `add_products`."""

_FIRST, _LAST, _NEXT, _END, _SIGN = range(5)
"""A cursor multiplies one chunk of a short factor, `_FIRST` to `_LAST`, by the rest of the long one."""
_SAMPLES, _DENSE_RUN, _HASHED_RUN = 128, 8, 16
"""How many neighbouring terms are compared, and how long chunks should be on average for each accumulator."""
_SPARSENESS = 6
"""Pairs in the hash table for each key: a collision costs a mispredicted branch."""


@inlined
def _chunk(term: int, wide: int, window: int) -> tuple[int, int]:
    """`wide` is all ones if there is a high word. If not, the word read in its place belongs to the next term."""
    return words(term)[2] & wide, words(term)[1] >> window


@inlined
def _above(high: int, low: int, other_high: int, other_low: int) -> bool:
    return (high > other_high) | (high == other_high) & (low > other_low)


@inlined
def _sink(heap: Any, size: int, place: int, high: int, low: int, cursor: int) -> None:
    """Put a cursor, with the chunk of its next products, in that place of the heap or below it."""
    while 2 * place + 1 < size:
        child, other = 2 * place + 1, min(2 * place + 2, size - 1)
        child += _above(heap[3 * other], heap[3 * other + 1], heap[3 * child], heap[3 * child + 1])
        if not _above(heap[3 * child], heap[3 * child + 1], high, low):
            break
        for word in range(3):
            heap[3 * place + word] = heap[3 * child + word]
        place = child
    heap[3 * place], heap[3 * place + 1], heap[3 * place + 2] = high, low, cursor


@inlined
def _advance(heap: Any, size: int, term: int, wide: int, window: int) -> int:
    """Move the top cursor on to that term, and return the heap's new size."""
    cursor = words(heap[2])
    cursor[_NEXT] = term
    if term == cursor[_END]:
        size -= 1
        _sink(heap, size, 0, heap[3 * size], heap[3 * size + 1], heap[3 * size + 2])
    else:
        short, long = _chunk(cursor[_FIRST], wide, window), _chunk(term, wide, window)
        _sink(heap, size, 0, short[0] + long[0], short[1] + long[1], heap[2])
    return size


@inlined
def _start(products: Any, step: int, wide: int, window: int, cursors: int, heap: Any) -> int:
    """Fill the heap and return its size; -1 if a coefficient might not fit."""
    size, bound = 0, 0.0
    for k in range(len(products)):
        term, long = products[k, SHORT + ADDRESS], products[k, LONG + ADDRESS]
        stop = term + step * products[k, SHORT + LENGTH] * (products[k, LONG + LENGTH] > 0)
        while term < stop:
            cursor, chunk, leading = words(cursors + 40 * size), _chunk(term, wide, window), _chunk(long, wide, window)
            cursor[_FIRST] = term
            while term < stop and _chunk(term, wide, window) == chunk:
                bound += abs(words(term)[0] * products[k, SIGN]) * float(products[k, LONG + HEIGHT])
                term += step
            cursor[_LAST], cursor[_SIGN] = term - step, products[k, SIGN]
            cursor[_NEXT], cursor[_END] = long, long + step * products[k, LONG + LENGTH]
            heap[3 * size], heap[3 * size + 1] = chunk[0] + leading[0], chunk[1] + leading[1]
            heap[3 * size + 2] = cursors + 40 * size
            size += 1
    for place in range(size // 2 - 1, -1, -1):
        _sink(heap, size, place, heap[3 * place], heap[3 * place + 1], heap[3 * place + 2])
    return size if bound < 0.99 * SMALL else -1


@inlined
def _copy(cursor: Any, rival: Any, step: int, wide: int, window: int, out: int) -> tuple[int, int]:
    """Write a one-term chunk's products while they lie above the rival chunk. Returns the next term and a height."""
    single, term, end, height = words(cursor[_FIRST]), cursor[_NEXT], cursor[_END], 0
    factor, low_shift, high_shift = single[0] * cursor[_SIGN], single[1], single[2] & wide
    while term < end:
        high, low = (words(term)[2] & wide) + high_shift, words(term)[1] + low_shift
        if not _above(high, low >> window, rival[0], rival[1]):
            break
        value = factor * words(term)[0]
        words(out)[0], words(out)[1], words(out)[2] = value, low, high
        term, out, height = term + step, out + step, max(height, abs(value))
    return term, height


@inlined
def _chunk_ahead(cursor: Any, step: int, wide: int, window: int) -> tuple[int, int, int]:
    """Where the long factor's next chunk starts and stops, and its number of terms."""
    first, count = cursor[_NEXT], 1
    stop, chunk = first + step, _chunk(first, wide, window)
    while stop < cursor[_END] and _chunk(stop, wide, window) == chunk:
        stop, count = stop + step, count + 1
    return first, stop, count


@inlined
def _window(term: int, length: int, step: int, wide: int, cuts: int) -> int:
    """A window in which the chunks of this polynomial are long: the widest dense one, or else a hashed one."""
    window, samples = 0, min(length - 1, _SAMPLES)
    for bits in range(1, DENSE_BITS + 1):
        window = bits if cuts >> bits & 1 else window
    run = _DENSE_RUN
    while window < 63 and cuts >> window + 1:
        breaks = 0
        for sample in range(samples):
            place = term + step * (sample * (length - 1) // samples)
            breaks += _chunk(place, wide, window) != _chunk(place + step, wide, window)
        if run * breaks <= samples:
            break
        window, run = window + 1 + lowest_bit(cuts >> window + 1), _HASHED_RUN
    return window


@inner
def _larger(terms: Any, filled: int, needed: int) -> Any:
    larger = np.empty(max(3 * len(terms), filled + needed), np.int64)
    prefer_huge_pages(address_of(larger), 8 * len(larger))
    for word in range(filled):
        larger[word] = terms[word]
    return larger


@inner
def _rehashed(table: Any, bits: int, count: int, needed: int) -> tuple[Any, int, int]:
    """A hashed accumulator with the same sums and room for that many more, its bits, and its number of keys."""
    wider = bits + 1
    while 1 << wider < _SPARSENESS * (count + needed):
        wider += 1
    larger = np.empty((5 << wider) + 256, np.int64)
    larger[: 2 << wider] = 0
    spare = address_of(larger) + (24 << wider)
    stop = spare + 16 * empty_hashed(address_of(table), bits, count, spare)
    count = add_hashed(address_of(larger), wider, 0, 1, 0, spare, stop, 16)
    return larger, wider, count


@kernel(f"Tuple((i8[::1], i8[:, ::1], b1))(i8[:, ::1], i8[::1], {ROOM})")
def add_products(products: Any, starts: Any, stride: int, cuts: int, scratch: Any, room: Any) -> Any:
    """For each k the sum of the products from starts[k] to starts[k + 1]: an array that holds all their terms,
    a row for each sum, and whether every coefficient was sure to fit. If not, the rest is void.

    `cuts` has a bit where an exponent ends in the low word. `scratch` is the dense accumulator; it is left zero.
    `room` has two rows, with five words for each term of the short factors of any one sum.
    """
    step, wide, heap = 8 * stride, -(stride > 2), words(address_of(room[0]))
    work = read = longest = length = filled = 0
    for k in range(len(products)):
        work += products[k, SHORT + LENGTH] * products[k, LONG + LENGTH]
        read += products[k, LONG + LENGTH]
        if products[k, LONG + LENGTH] > length:
            longest, length = products[k, LONG + ADDRESS], products[k, LONG + LENGTH]
    window, found = _window(longest, length, step, wide, cuts), np.zeros((len(starts) - 1, 3), np.int64)
    mask, table, bits = (1 << window) - 1, room[0, :0], 0
    terms = _larger(table, filled, stride * min(work, max(2 * read, 1 << 19)) + 4)
    for k in range(len(found)):
        size = _start(products[starts[k] : starts[k + 1]], step, wide, window, address_of(room[1]), heap)
        if size < 0:
            return terms, found, False
        found[k, ADDRESS] = filled
        while size:
            high, low, cursor, count = heap[0], heap[1], words(heap[2]), 0
            second = 1 + (size > 2 and _above(heap[6], heap[7], heap[3], heap[4]))
            rival = (heap[3 * second], heap[3 * second + 1]) if size > 1 else (-1, -1)
            is_alone = cursor[_FIRST] == cursor[_LAST] and rival != (high, low)
            while not is_alone and size and heap[0] == high and heap[1] == low:
                cursor = words(heap[2])
                first, stop, terms_in_chunk = _chunk_ahead(cursor, step, wide, window)
                short = cursor[_FIRST]
                while short <= cursor[_LAST]:
                    factor, shift, short = words(short)[0] * cursor[_SIGN], words(short)[1], short + step
                    if window <= DENSE_BITS:
                        add_dense(scratch, mask, factor, shift, first, stop, step)
                        count = min(count + terms_in_chunk, mask + 1)
                        continue
                    if _SPARSENESS * (count + terms_in_chunk) > 1 << bits:
                        table, bits, count = _rehashed(table, bits, count, terms_in_chunk)
                    count = add_hashed(address_of(table), bits, count, factor, shift, first, stop, step)
                size = _advance(heap, size, stop, wide, window)
            needed = 1 + ((cursor[_END] - cursor[_NEXT]) // 8 if is_alone else stride * (count + 1))
            if filled + needed > len(terms):
                terms = _larger(terms, filled, needed)
            out = address_of(terms) + 8 * filled
            if is_alone:
                term, height = _copy(cursor, rival, step, wide, window, out)
                out += term - cursor[_NEXT]
                size = _advance(heap, size, term, wide, window)
            elif window <= DENSE_BITS:
                out, height = flush_dense(scratch, mask, high, (low << window) + mask, step, out)
            else:
                out, height = flush_hashed(address_of(table), bits, count, high, step, out)
            filled, found[k, HEIGHT] = (out - address_of(terms)) // 8, max(found[k, HEIGHT], height)
        found[k, LENGTH] = (filled - found[k, ADDRESS]) // stride
    for k in range(len(found)):
        found[k, ADDRESS] = address_of(terms) + 8 * found[k, ADDRESS]
    return terms, found, True
