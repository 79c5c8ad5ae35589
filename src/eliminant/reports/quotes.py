"""Single figures for use in prose."""

from collections.abc import Sequence

from eliminant.model.errors import InputError
from eliminant.model.units import format_metric
from eliminant.reports import values
from eliminant.reports.values import Value
from eliminant.specs.presentation import Quote
from eliminant.stored.records import Record, matches


def quoted(quote: Quote, records: Sequence[Record]) -> str:
    """The figure as text. A limit makes it a bound; a grid point without a value is an error, never left out."""
    labels = {*quote.of, *quote.to}
    records = [record for record in records if record["label"] in labels and matches(record, quote.where)]
    points = values.grid_points(records, quote.metric, quote.aggregate).values()
    found = [_at(point, quote) for point in points]
    if len(found) == 1 and found[0].text != "–":
        figure = found[0]
    elif not found or not all(each.usable for each in found):
        lacking = sum(not each.usable for each in found)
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


def _combined(found: list[Value], quote: Quote) -> Value:
    if quote.over != "geometric-mean":
        pick = min if quote.over == "min" else max
        low, high = pick(each.low for each in found), pick(each.high for each in found)
        figure = next((each for each in found if (each.low, each.high) == (low, high)), None)
        if figure and figure.text != "–":
            return figure
        figure = values.bounded(low, high)
    elif any(each.low < 0 for each in found):
        raise InputError("negative values have no geometric mean; use over: min or max")
    else:
        figure = values.geometric_mean(found)
    if not figure.usable:
        raise InputError("limits or missing values leave the figure open")
    if quote.to:
        return figure
    sign = "" if figure.number is not None else "> " if figure.low else "< "
    return Value(sign + format_metric(quote.metric, figure.high if sign == "< " else figure.low))
