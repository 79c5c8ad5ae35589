"""Single figures for use in prose."""

from collections.abc import Sequence

from eliminant.model.errors import InputError
from eliminant.model.units import format_metric
from eliminant.reports import values
from eliminant.reports.sides import best_of, met_a_limit
from eliminant.reports.values import Value
from eliminant.specs.presentation import Quote
from eliminant.stored.records import Record, matches


def quoted(quote: Quote, records: Sequence[Record]) -> str:
    """The figure as text. Where a limit was met, it is what a table shows: a bound, the limit itself, or a dash.

    Among several grid points, one that lacks a value for any other reason is an error, never left out.
    """
    labels = {*quote.of, *quote.to}
    records = [record for record in records if record["label"] in labels and matches(record, quote.where)]
    points = list(values.grid_points(records, quote.metric, quote.aggregate).values())
    found = [_at(point, quote) for point in points]
    lacking = sum(not _is_accounted_for(figure, point, quote) for figure, point in zip(found, points))
    if len(found) == 1 and (found[0].text != "–" or not lacking):
        figure = found[0]
    elif lacking or not found:
        raise InputError(f"no figure at {lacking} of {len(found)} grid points" if found else "no cell matches")
    else:
        figure = _combined(found, quote)
    if quote.interval and figure.noise:
        return f"{figure.text} ({values.interval_text(*figure.interval())})"
    return figure.text


def _at(point: dict[str, Value], quote: Quote) -> Value:
    if quote.to:
        return values.best_ratio(point, quote.of, quote.to)
    return values.smallest(point.values()) or next(iter(point.values()))


def _is_accounted_for(figure: Value, point: dict[str, Value], quote: Quote) -> bool:
    """Whether there is a figure, or nothing but limits stands in its way."""
    if figure.usable and figure.text != "–":
        return True
    sides = [best_of(point, side) for side in (quote.of, quote.to) if side]
    return any(map(met_a_limit, sides)) and all(side and side.text != "–" for side in sides)


def _combined(found: list[Value], quote: Quote) -> Value:
    if quote.over != "geometric-mean":
        pick = min if quote.over == "min" else max
        low, high = pick(each.low for each in found), pick(each.high for each in found)
        figure = values.bounded(low, high)
        if figure.usable and (same := [each for each in found if (each.low, each.high) == (low, high)]):
            return same[0]
    elif any(each.low < 0 for each in found):
        raise InputError("negative values have no geometric mean; use over: min or max")
    else:
        figure = values.geometric_mean(found)
    if quote.to:
        return figure
    if not figure.usable:
        return _limit_among(found)
    sign = "" if figure.number is not None else "> " if figure.low else "< "
    return Value(sign + format_metric(quote.metric, figure.high if sign == "< " else figure.low))


def _limit_among(found: list[Value]) -> Value:
    """Where limits leave no bound: the first limit, and at how many grid points one stood in the way."""
    limited = list(filter(met_a_limit, found))
    first = min(limited, key=lambda each: each.text.startswith("skipped"))
    share = f" ({len(limited)} of {len(found)})" * (len(limited) < len(found))
    return Value(first.text.removesuffix(f" ({first.remark})") + share)
