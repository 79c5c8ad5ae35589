"""How an answer came about."""

from dataclasses import dataclass, field

from eliminant.reading.symbols import Symbols
from eliminant.rings.exact import ExactRing


@dataclass(frozen=True)
class Origin:
    """How an answer came about: `algorithm` includes what `auto` chose, and `seconds` is the computation alone."""

    ring: ExactRing
    symbols: Symbols
    algorithm: str
    seconds: float
    is_float: bool = False
    notes: list[str] = field(default_factory=list)
