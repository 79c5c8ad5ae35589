// Matrices of packed polynomials: expansion by minors, and the adjugate of a band.
#pragma once

#include "sums.hpp"

namespace eliminant {

// An unknown and a right-hand side, each from 0.
using Place = std::pair<u32, u32>;

// Polynomials as runs, and the parts that those refer to.
struct Answers {
    std::vector<Runs> values;
    std::vector<Packed> parts;
};

// The determinant of the square part, then Cramer's numerator for each wanted place.
Answers minors(const SparseTerms& matrix, const std::vector<Place>& wanted, const Packing& packing, Budget& budget,
               int threads);

// A band whose outermost diagonals hold single terms. Entry (i, j) of its adjugate has the place j·size + i.
struct Band {
    const SparseTerms& matrix;
    size_t below, above;
    // For each row and column, the first place with the same entry.
    const std::vector<std::vector<u32>>& mirror;
};

// The determinant and the entries at the `wanted` places, which ascend. `known` holds the determinant and then the
// entries of the `corner`.
Answers band_adjugate(const Band& band, Answers known, const std::vector<Place>& corner, const std::vector<u32>& wanted,
                      const Packing& packing, Budget& budget);

}  // namespace eliminant
