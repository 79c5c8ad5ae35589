"""What a schema cannot check: names, parameters and references, against the registry and the grid."""

from collections.abc import Callable
from math import prod
from pathlib import Path

from eliminant.computing.options import explained as explained
from eliminant.computing.options import validated as validated
from eliminant.model.registry import Registry
from eliminant.specs.cells import Experiment, Grid
from eliminant.specs.document import Document, Place
from eliminant.specs.grids import grid_of
from eliminant.specs.inputs import Inputs
from eliminant.specs.references import references as references
from eliminant.specs.schema import Spec
from eliminant.specs.variants import write_out

MOST_CELLS = 1_000_000


def grid(spec: Spec, index: int, registry: Registry, document: Document, need: Callable[[str, Place], Path]) -> Grid:
    """Check one generator entry by itself. `need` finds a file that it names."""
    inputs = Inputs(document, lambda name: need(name, ("generators", index)), {})
    return grid_of(spec, index, registry, document, inputs)


def algorithms(spec: Spec, registry: Registry, document: Document) -> None:
    """Check the algorithms' entries by themselves, with files relative to the working folder."""
    write_out(spec, registry, document, Inputs(document, Path, {}))


def size(experiment: Experiment, document: Document) -> None:
    spec, points, seen = experiment.spec, 0, set()
    for index, each in enumerate(experiment.grids):
        points += prod(map(len, each.axes.values()))
        cells = points * spec.instances * len(spec.algorithms) * len(spec.arithmetic)
        if cells > MOST_CELLS:
            raise document.error(("generators", index), f"the grid reaches {cells:,} cells; the most is {MOST_CELLS:,}")
        for params in each.points():
            if (point := (each.task, each.entry.name, repr(params))) in seen:
                raise document.error(("generators", index), f"{each.entry.name} with {params} is in the grid twice")
            seen.add(point)
