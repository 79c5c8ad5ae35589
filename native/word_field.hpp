// What elimination needs beyond `WordPrime`: long sums of products that are reduced once, and quick inverses.
#pragma once

#include <utility>
#include <vector>

#include "residues.hpp"

namespace eliminant::structure {

using Words = std::vector<u64>;

struct WordField : WordPrime {
    using WordPrime::WordPrime;

    // A sum starts from a widened value, keeps its high word below the prime, and ends with `reduce`.
    static u128 widened(u64 value) { return u128(value) << 64; }
    void accumulate(u128& sum, u64 a, u64 b) const {
        const u128 next = sum + u128(a) * b;
        const u64 high = u64(next >> 64);
        sum = widened(high >= p ? high - p : high) | u64(next);
    }

    // By Euclid's algorithm; 0 gives 0.
    u64 invert(u64 value) const {
        i64 previous = 0, current = value != 0;
        for (u64 r = p, s = leave(value); s > 1;) {
            previous = std::exchange(current, previous - i64(r / s) * current);
            r = std::exchange(s, r % s);
        }
        return enter(current < 0 ? current + p : current);
    }

    // Montgomery's trick: one inversion for all. None may be zero.
    void invert_all(Words& values) const {
        Words before(values.size());
        u64 product = one;
        for (size_t k = 0; k < values.size(); ++k) product = multiply(before[k] = product, values[k]);
        product = invert(product);
        for (size_t k = values.size(); k--;) {
            product = multiply(product, std::exchange(values[k], multiply(product, before[k])));
        }
    }
};

}  // namespace eliminant::structure
