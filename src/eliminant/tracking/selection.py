"""The cells of a spec that are followed across revisions."""

from eliminant.specs.cells import Experiment
from eliminant.stored.records import Cell, matches


def tracked_cells(experiment: Experiment) -> list[Cell]:
    """The first instance of each grid point that the spec's `track` key selects."""
    return [
        cell
        for batch in experiment.batches()
        for cell in batch
        if cell["instance"] == 0 and any(matches(cell, where) for where in experiment.spec.track)
    ]
