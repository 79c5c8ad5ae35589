"""Confidence intervals for ratios of times.

The samples of one process share its luck, so the unit of evidence is a *turn*: one instance in one round.
All arithmetic is on logarithms, in which a ratio is a difference.
"""

import math
import statistics
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import TypeAlias

Turns: TypeAlias = Mapping[int, Sequence[float]]
"""For each instance, its time in each round."""

CONFIDENCE = 0.95
PROCESS_NOISE = 0.13
"""The standard deviation of log time between processes, as measured on a shared virtual machine."""
RATIO_NOISE = math.sqrt(2) * PROCESS_NOISE
PRIOR_TURNS = 4
"""How many turns that figure counts for beside the observed scatter, so that a few turns that agree prove little."""
BIAS = 0.02
"""Added to every margin for what rounds do not average out, such as an algorithm's place in the order."""
LEAST_TO_TRIM, TRIMMED_SHARE = 8, 0.2
"""From so many turns on, this share is set aside at each end (Yuen's method), as an interruption spoils a turn."""
_SHORTEST = 1e-9


@dataclass(frozen=True)
class Estimate:
    """A log ratio. Its `error` is independent of other estimates' errors; its `shared` error may not be."""

    centre: float
    error: float = 0.0
    shared: float = 0.0
    freedom: float = PRIOR_TURNS
    """The degrees of freedom of `error`."""

    @property
    def ratio(self) -> float:
        return math.exp(self.centre)

    def margin(self, comparisons: int = 1) -> float:
        """Half the interval's width, widened by Bonferroni's rule so that `comparisons` intervals hold at once."""
        own = self.error * _quantile(round(self.freedom, 1), comparisons)
        return math.hypot(own, self.shared * _quantile(PRIOR_TURNS, comparisons)) + BIAS

    def interval(self, comparisons: int = 1) -> tuple[float, float]:
        margin = self.margin(comparisons)
        return math.exp(self.centre - margin), math.exp(self.centre + margin)

    def undivided(self) -> "Estimate":
        """The same estimate, with an error that a mean over grid points does not reduce."""
        return replace(self, error=0.0, shared=math.hypot(self.error, self.shared))


@cache
def _quantile(freedom: float, comparisons: int) -> float:
    from scipy.special import stdtrit

    return float(stdtrit(freedom, 1 - (1 - CONFIDENCE) / (2 * max(comparisons, 1))))


def single(ratio: float = 1.0) -> Estimate:
    """A ratio seen once, whose noise can only be assumed."""
    return Estimate(math.log(ratio), shared=RATIO_NOISE)


def paired(above: Sequence[float], below: Sequence[float]) -> Estimate:
    """The ratio of two series of times that were measured in turns.

    >>> low, high = paired([1.2, 2.5, 1.3, 1.1] * 3, [1.0, 2.0, 1.1, 0.9] * 3).interval()
    >>> f"{low:.2f} to {high:.2f}"
    '1.09 to 1.35'
    """
    return in_turns({0: above}, {0: below})


def in_turns(above: Turns, below: Turns) -> Estimate:
    """The ratio of two algorithms that took turns, round by round, on the same instances."""
    return _mean(
        [[_log(a) - _log(b) for a, b in zip(above[key], below[key], strict=True)] for key in above], RATIO_NOISE
    )


def apart(above: Turns, below: Turns) -> Estimate:
    """The ratio of two algorithms that were timed on different occasions. The machine's drift is in every turn."""
    centres = {key: statistics.fmean(map(_log, rounds)) for key, rounds in below.items()}
    found = _mean([[_log(time) - centres[key] for time in above[key]] for key in above], RATIO_NOISE)
    return replace(found, shared=RATIO_NOISE)


def level(turns: Turns) -> Estimate:
    """The time of one algorithm, in place of a ratio."""
    return _mean([list(map(_log, rounds)) for rounds in turns.values()], PROCESS_NOISE)


def combined(estimates: Sequence[Estimate]) -> Estimate:
    """Their geometric mean, with Satterthwaite's degrees of freedom."""
    variance = sum(each.error**2 for each in estimates)
    freedom = variance**2 / sum(each.error**4 / each.freedom for each in estimates) if variance else PRIOR_TURNS
    centre, shared = (statistics.fmean(getattr(each, name) for each in estimates) for name in ("centre", "shared"))
    return Estimate(centre, math.sqrt(variance) / len(estimates), shared, freedom)


def _log(seconds: float) -> float:
    return math.log(max(seconds, _SHORTEST))


def _mean(instances: list[list[float]], prior: float) -> Estimate:
    logs = sorted(log for rounds in instances for log in rounds)
    if len(logs) == 1:
        return Estimate(logs[0], shared=prior)
    cut = int(TRIMMED_SHARE * len(logs)) if len(logs) >= LEAST_TO_TRIM else 0
    kept = logs[cut : len(logs) - cut]
    squares = _squares([kept[0]] * cut + kept + [kept[-1]] * cut)
    freedom = len(kept) - 1 + PRIOR_TURNS
    # The assumed noise may widen an interval, but must not narrow one on a machine that is noisier still.
    variance = max((squares + PRIOR_TURNS * prior**2) / freedom, squares / (len(kept) - 1)) / len(kept)
    if 1 < len(instances) < len(logs):
        # Where instances disagree, more rounds of the same ones do not settle it.
        between = _squares([statistics.median(rounds) for rounds in instances]) / (len(instances) - 1)
        variance = max(variance, between / len(instances))
    return Estimate(statistics.fmean(kept), math.sqrt(variance), 0.0, freedom)


def _squares(numbers: list[float]) -> float:
    mean = statistics.fmean(numbers)
    return sum((number - mean) ** 2 for number in numbers)
