"""Shows on a terminal how far a run is, which cells are running, and for how long they have been."""

import threading
from time import monotonic

from rich.console import Console, Group, RenderableType
from rich.live import Live
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn
from rich.text import Text

from eliminant.model.units import format_seconds
from eliminant.stored.records import Cell, Record, describe

REFRESHES_PER_SECOND = 2
"""Few, since drawing shares the machine with the cells."""


class Display:
    """A bar, and under it a line for each job. Jobs are told apart by the threads that report them."""

    def __init__(self, name: str, rounds: int) -> None:
        self.rounds, self.running = rounds, dict[int, tuple[Cell, int, float]]()
        self.bar = Progress(TextColumn(name, markup=False), BarColumn(), MofNCompleteColumn(), TimeElapsedColumn())
        self.live = Live(
            console=Console(stderr=True), refresh_per_second=REFRESHES_PER_SECOND, get_renderable=self.render
        )

    def start(self, done: int, cells: int) -> None:
        self.task = self.bar.add_task("", total=cells, completed=done)
        self.live.start()

    def began(self, cell: Cell, turn: int) -> None:
        self.running[threading.get_ident()] = cell, turn, monotonic()

    def ended(self, record: Record) -> None:
        self.running.pop(threading.get_ident(), None)
        self.bar.advance(self.task)

    def close(self) -> None:
        self.running.clear()
        self.live.stop()

    def render(self) -> RenderableType:
        return Group(self.bar, *(self._line(*each) for each in list(self.running.values())))

    def _line(self, cell: Cell, turn: int, began: float) -> Text:
        limit = format_seconds(cell["limits"]["time"], exact=True)
        of_rounds = f", round {turn + 1} of {self.rounds}" if self.rounds > 1 else ""
        text = f"{monotonic() - began:5.0f} s  {describe(cell)}{of_rounds}, at most {limit} a call"
        return Text(text, no_wrap=True, overflow="ellipsis")
