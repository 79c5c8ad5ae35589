"""One colour, marker and line for each algorithm."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

# Okabe and Ito's colours, which stay apart for colour-blind readers; markers and dashes do the same in grey.
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#777777")
_MARKERS = (*"osD^vPX<>pd", (4, 1, 0), "h", (3, 1, 0), (4, 1, 45), (6, 1, 0), (3, 1, 180), "H")
_DASHES = ("-", (0, (4, 1.5)), (0, (5, 1.2, 1, 1.2)), (0, (2, 1)))
_MARKER_POINTS = 4.0


@dataclass(frozen=True)
class Look:
    colour: str
    marker: Any
    dashes: Any = "-"

    def point(self, hollow: bool = False) -> dict[str, Any]:
        """Matplotlib's keywords. A hollow marker stands for a limit."""
        is_thin = self.marker == "*" or isinstance(self.marker, tuple)
        return {
            "color": self.colour,
            "marker": self.marker,
            "markersize": _MARKER_POINTS * (1.6 if is_thin else 1) * (1.2 if hollow else 1),
            "markerfacecolor": "white" if hollow else self.colour,
            "markeredgewidth": 0.8 if hollow else 0.4,
            "linestyle": "none",
        }

    def line(self) -> dict[str, Any]:
        return self.point() | {"linestyle": self.dashes, "linewidth": 1.0}


AUTO = Look("#000000", "*")
NEUTRAL = Look("#444444", "o")
"""For what is no single algorithm."""


def assign(experiments: Sequence[Sequence[str]]) -> dict[str, Look]:
    """A look for each label. Within an experiment, markers differ, and so do colours, as long as they last."""
    numbers: dict[str, int] = {}
    for label in dict.fromkeys(label for labels in experiments for label in labels if label != "auto"):
        met = {numbers[other] for labels in experiments if label in labels for other in labels if other in numbers}
        clashes = {
            n: (*(sum((n - m) % len(kind) == 0 for m in met) for kind in (_MARKERS, _COLOURS)), n in numbers.values())
            for n in range(len(_MARKERS) * len(_COLOURS))
        }
        numbers[label] = min(clashes, key=clashes.__getitem__)
    return {"auto": AUTO} | {
        label: Look(_COLOURS[n % len(_COLOURS)], _MARKERS[n % len(_MARKERS)], _DASHES[n % len(_DASHES)])
        for label, n in numbers.items()
    }
