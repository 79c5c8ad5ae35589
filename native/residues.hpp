// Arithmetic modulo a prime: a small one in doubles, which vectorises, or one of a whole word.
#pragma once

#include "work.hpp"

namespace eliminant {

constexpr u64 SMALL_PRIME_LIMIT = u64(1) << 24;

// A residue is a whole number within ±(p/2 + 1), so a product is about 2^46 at most, and 127 of them add up without
// rounding. Loops reduce every `DELAY` products, which leaves room to pass one unreduced sum into another.
constexpr size_t DELAY = 56;

// `P` is a double, or a vector of doubles with a prime for each lane. Values are doubles or vectors of them.
template <class P = double>
struct SmallPrime {
    P p, reciprocal;

    explicit SmallPrime(const P& prime) : p(prime), reciprocal(1.0 / prime) {}

    template <class V>
    V reduce(const V& value) const {
        constexpr double ROUNDER = 0x1.8p52;  // doubles near it are one apart
        return value - (value * reciprocal + ROUNDER - ROUNDER) * p;
    }

    template <class V, class W>
    V multiply(const V& a, const W& b) const {
        return reduce(a * b);
    }

    // By Fermat's theorem, which has no branch on the data; 0 gives 0. It needs one prime for all lanes.
    template <class V>
    V inverse(V value) const {
        V result = V{} + 1.0;
        for (u32 exponent = u32(p) - 2; exponent; exponent >>= 1) {
            if (exponent & 1) result = multiply(result, value);
            value = multiply(value, value);
        }
        return result;
    }
};

// An odd modulus below 2^63. `multiply`, `power` and `inverse` work on Montgomery's form, x·2^64 mod p, which `enter`
// and `leave` convert; the product of a value in that form and a plain one is plain.
struct WordPrime {
    u64 p, p_inverse, one, one_squared;

    explicit WordPrime(u64 prime) : p(prime), p_inverse(prime), one(-prime % prime), one_squared(u128(one) * one % p) {
        for (int correct_bits = 3; correct_bits < 64; correct_bits *= 2) p_inverse *= 2 - p * p_inverse;
    }

    u64 add(u64 a, u64 b) const { return subtract(a, p - b); }
    u64 subtract(u64 a, u64 b) const { return a - b + (a < b ? p : 0); }
    u64 negate(u64 a) const { return a ? p - a : 0; }
    // value / 2^64, for a value below p·2^64.
    u64 reduce(u128 value) const { return subtract(u64(value >> 64), u64(u128(u64(value) * p_inverse) * p >> 64)); }
    u64 multiply(u64 a, u64 b) const { return reduce(u128(a) * b); }
    u64 enter(u64 plain) const { return multiply(plain, one_squared); }
    u64 leave(u64 value) const { return reduce(value); }
    u64 inverse(u64 value) const { return power(value, p - 2); }

    u64 power(u64 base, u64 exponent) const {
        u64 result = one;
        for (; exponent; exponent >>= 1, base = multiply(base, base)) {
            if (exponent & 1) result = multiply(result, base);
        }
        return result;
    }
};

// 2^64 over the golden ratio: a multiplier that spreads keys over the high bits.
constexpr u64 SCATTER = 0x9E3779B97F4A7C15;

// Steele, Lea and Flood's SplitMix: numbers with no algebraic relation to one another, the same in every run.
inline u64 scrambled(u64 seed) {
    u64 bits = (seed + 1) * SCATTER;
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9;
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EB;
    return bits ^ bits >> 31;
}

}  // namespace eliminant
