"""The arithmetics that algorithms run on. `protocol` says what each provides."""

from eliminant.rings.protocol import E, Element, Matrix, Monomial, Polynomial, PolynomialRing, Ring, merged, total

__all__ = ["E", "Element", "Matrix", "Monomial", "Polynomial", "PolynomialRing", "Ring", "merged", "total"]
