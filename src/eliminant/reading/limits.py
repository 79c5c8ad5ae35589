"""What can be read, and how large. Readers ask before they split the text, so that a refusal is quick."""

from eliminant.model.errors import InputError

MOST_ORDER = 5000
MOST_SPARSE_ENTRIES = 2_000_000
LARGE_TEXT = 500_000
"""Characters. A shorter text is read so quickly that its size need not be judged beforehand."""
KNOWN = (
    "JSON, CSV, equations, LaTeX, Matrix Market, and the matrices of SymPy, numpy, Mathematica, Maple, Maxima, "
    "MATLAB, PARI/GP, Sage and Julia"
)
"""The notations that are read."""


def check_dense(height: int, width: int) -> None:
    if width > MOST_ORDER or height * width > MOST_ORDER**2:
        raise InputError(
            f"a dense matrix is limited to {MOST_ORDER:,} columns and {MOST_ORDER**2:,} entries, and this has "
            "more than that; give a sparse one as equations or in Matrix Market's coordinate format"
        )


def check_sparse(*counts: int) -> None:
    """For the numbers of entries, rows and columns, since an empty row takes as much room as an entry."""
    if max(counts) > MOST_SPARSE_ENTRIES:
        raise InputError(f"a sparse matrix is limited to {MOST_SPARSE_ENTRIES:,} entries, and as many rows and columns")
