"""The arithmetics that algorithms run on. `protocol` says what each provides."""

from eliminant.rings.protocol import Element, Matrix, Monomial, PolynomialRing, Ring, merged, total

__all__ = ["Element", "Matrix", "Monomial", "PolynomialRing", "Ring", "merged", "total"]
