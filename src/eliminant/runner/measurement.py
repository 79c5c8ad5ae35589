"""What a worker does for one cell: generate, time, verify and count, each as a phase of its own."""

import gc
import statistics
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from time import perf_counter
from typing import Any

import flint

from eliminant.computing.dispatch import OwnTiming, compute, prepare
from eliminant.computing.isolation import Channel
from eliminant.computing.memory import PeakMeter
from eliminant.model import steps
from eliminant.model.errors import EliminantError, NoInstanceError, SingularMatrixError, UnsupportedError
from eliminant.model.problem import Problem, Solution
from eliminant.model.registry import Algorithm, Registry
from eliminant.runner import accuracy
from eliminant.runner.counting import Counter, is_countable
from eliminant.runner.form_checks import sizes
from eliminant.runner.instances import generate, options_of
from eliminant.runner.user_code import checked_metric, explained
from eliminant.runner.verification import Verifier
from eliminant.stored.records import NO_COUNTS, Cell, typical

SAMPLE_SECONDS = 0.0005
"""Shorter calls are looped until a sample has taken this long."""
WARM_UP_CALLS, WARM_UP_SECONDS = 6, 0.1
"""Either limit ends the warm-up. A fork's first calls mostly pay for the pages that it has yet to copy, unless a
call is longer than this; then it is a sample."""


@dataclass(frozen=True)
class Setting:
    """What all cells of a run share."""

    registry: Registry
    files: dict[str, Path]
    seed: int
    repeats: int
    threads: int
    count: bool
    rounds: int = 1


@dataclass(frozen=True)
class Reference:
    """The exact answer against which an instance's float answers are measured, or why there is none."""

    forms: list[accuracy.Form] | None = None
    singular: bool = False
    failure: str | None = None
    problem_hash: str | None = None


class Worker:
    """Sends the supervisor fields of the record as they become known; `status` comes once the answer is judged."""

    def __init__(self, cell: Cell, setting: Setting, channel: Channel) -> None:
        self.cell, self.setting, self.channel = cell, setting, channel
        self.task, self.limits = cell["task"], cell["limits"]
        self.options: dict[str, Any] = {}
        self.is_exact = cell["arithmetic"] == "exact"
        self.steps: list[tuple[str, Any]] = []
        self.metrics: list[dict[str, float]] = [{}]
        self.choice: str | None = None
        flint.ctx.threads = setting.threads

    def measure(self, reference: Reference | None) -> None:
        try:
            to_count = self._measure(reference or Reference())
        except NoInstanceError as error:
            self.channel.send({"status": "no_instance", "message": str(error)})
        except UnsupportedError as error:
            self.channel.send({"status": "unsupported", "message": str(error)})
        except MemoryError:
            raise
        except Exception as error:
            self.channel.send({"status": "error", "message": self._explained(error)})
        else:
            if to_count and self.setting.count:
                self._count(*to_count)

    def find_reference(self) -> None:
        problem = self._generate()
        self._aside("computing the exact answer")
        method = self.setting.registry.find(self.task, "auto")
        assert method is not None
        # What floats cannot do is refused here already, before the exact answer is paid for.
        _refuse_floats(problem)
        prepare(self.task, method, problem, self.cell["arithmetic"])
        found = self._reference(method, problem.dense().cleared(self.task)[0], {"over_determinant": True})
        self.channel.send(replace(found, problem_hash=Verifier(self.task, problem).problem_hash))

    def _explained(self, error: Exception) -> str:
        return explained(error, self.channel.current.name, self.setting.files)

    def _measure(self, reference: Reference) -> tuple[Algorithm, Problem, Any] | None:
        """If the answer was right and the method can be counted: what to count, and the answer's fingerprint."""
        method = self.setting.registry.find(self.task, self.cell["algorithm"])
        if method is None:
            raise UnsupportedError(f"{self.cell['algorithm']} does not do the task {self.task}")
        problem = self._generate()
        if not self.is_exact:
            _refuse_floats(problem)
        self.options = options_of(method, self.cell, self.setting.files)
        verifier = Verifier(self.task, problem)
        self.channel.send({"problem_hash": verifier.problem_hash})
        answer, samples, peak = self._time(method, problem)
        if max(samples) > self.limits["time"] or (peak or 0) > self.limits["memory"]:
            self._limited()
            phase = self.channel.current
            self.channel.send(phase.timeout() if max(samples) > self.limits["time"] else phase.exhausted())
            return None
        self._aside("verifying")
        judged = (
            self._judge_exact(answer, verifier) if self.is_exact else self._judge(answer, method, problem, reference)
        )
        if judged["status"] == "ok":
            judged |= {"time": statistics.median(samples), "samples": samples, "peak_memory": peak} | sizes(answer)
            judged |= {"rounds": 1, "metrics": typical(self.metrics[:-1])}
        self.channel.send(judged | {"choice": self.choice})
        if judged["status"] != "ok" or not is_countable(method):
            return None
        # Only a fingerprint is kept, so that the counting pass has the memory that the timed one had.
        timed = judged["result_hash"] if self.is_exact else accuracy.fingerprint(answer)
        return method, problem, timed

    def _generate(self) -> Problem:
        self.channel.begin("generating", max(10.0, self.limits["time"]), max(10**9, self.limits["memory"]))
        generator = self.setting.registry.generators[self.cell["generator"]]
        return generate(generator, self.cell, self.setting.seed, self.setting.files)

    def _aside(self, name: str) -> None:
        """Begin a phase that is not the algorithm's, with room enough that it rarely decides the outcome."""
        self.channel.begin(name, max(120.0, 5 * self.limits["time"]), max(2 * 10**9, self.limits["memory"]))

    def _limited(self, with_children: bool = False) -> None:
        self.channel.begin("computing", self.limits["time"], self.limits["memory"], with_children)

    def _listen(self, name: str, value: Any) -> None:
        if name == steps.PHASE:
            return self._limited(with_children=True) if value == "computing" else self._aside(value)
        if name == steps.CHOICE:
            self.choice = value
        elif name == steps.METRIC:
            self.metrics[-1][value[0]] = checked_metric(*value)
        elif name != steps.START_UP:
            self.steps.append((name, sum(map(len, accuracy.polynomials(value))) if self.is_exact else value))

    def _time(self, method: Algorithm, problem: Problem) -> tuple[Any, list[float], int | None]:
        def call(limit: Callable[[], None]) -> tuple[Any, float]:
            fresh = prepare(self.task, method, problem, self.cell["arithmetic"])
            self.steps.clear()
            self.metrics[-1].clear()
            limit()
            start = perf_counter()
            answer = self._compute(method, fresh, self.options)
            seconds = perf_counter() - start
            return answer, answer.seconds if isinstance(answer, OwnTiming) else seconds

        def first_limit() -> None:
            self._limited()
            meters.append(PeakMeter())

        meters: list[PeakMeter] = []
        gc.collect()
        with steps.listening(self._listen):
            start, (answer, seconds) = perf_counter(), call(first_limit)
            peak = answer.peak_memory if isinstance(answer, OwnTiming) else meters[0].added()
            samples = [seconds] if seconds >= WARM_UP_SECONDS else []
            self.metrics += [{} for _ in samples]
            for _ in range(WARM_UP_CALLS - 1):
                if perf_counter() - start < WARM_UP_SECONDS:
                    answer = call(self._limited if seconds > SAMPLE_SECONDS else lambda: None)[0]
            while len(samples) < self.setting.repeats:
                answer = None  # freed outside the timing, and before its successor needs the room
                self._aside("preparing")
                start, (answer, seconds), spent, calls = perf_counter(), call(self._limited), 0.0, 0
                while seconds + spent < SAMPLE_SECONDS and perf_counter() - start < 2 * SAMPLE_SECONDS:
                    answer, more = call(lambda: None)
                    spent, calls = spent + more, calls + 1
                # The first call follows a message to the supervisor, whose microseconds a short call would show.
                samples.append(spent / calls if calls else seconds)
                self.metrics.append({})
        return answer.answer if isinstance(answer, OwnTiming) else answer, samples, peak

    def _compute(self, method: Algorithm, problem: Problem, options: dict[str, Any]) -> Any:
        try:
            return compute(self.task, method, problem, options)
        except SingularMatrixError:
            return None

    def _judge_exact(self, answer: Any, verifier: Verifier) -> dict[str, Any]:
        if fault := verifier.fault(answer):
            return {"status": "wrong", "message": fault}
        rows, columns = verifier.problem.shape
        finding = "the matrix is singular" if rows == columns else "the system has no solution, or more than one"
        return {
            "status": "ok",
            "message": finding if answer is None else None,
            "result_hash": verifier.result_hash(answer),
            "steps": [{"step": name, "result_terms": terms} for name, terms in self.steps] or None,
            "substituted_terms": dict(self.steps).get("substituted"),
        }

    def _judge(self, answer: Any, method: Algorithm, problem: Problem, reference: Reference) -> dict[str, Any]:
        problem = problem.dense().cleared(self.task)[0]
        exact_steps: dict[str, Any] = {}
        if self.steps or (isinstance(answer, Solution) and answer.order is not None):
            # Steps and truncated series have no meaning apart from the method, so it supplies their exact values.
            with steps.listening(exact_steps.__setitem__):
                reference = self._reference(method, problem, self.options)
        if (answer is None) != reference.singular and not reference.failure:
            found = "singular" if answer is None else "regular"
            return {"status": "wrong", "message": f"rounding made the matrix look {found}, which it is not"}
        if answer is None:
            return {"status": "ok", "message": reference.failure or "the matrix is singular"}
        measured = [
            {"step": name, "result_terms": sum(map(len, accuracy.polynomials(value)))}
            | accuracy.errors(
                value, accuracy.exact_forms(exact_steps[name], problem.ring) if name in exact_steps else None
            )
            for name, value in self.steps
        ]
        fields = {"status": "ok", "message": reference.failure, "steps": measured or None}
        return fields | accuracy.errors(answer, reference.forms)

    def _reference(self, method: Algorithm, problem: Problem, options: dict[str, Any]) -> Reference:
        answer = self._compute(method, prepare(self.task, method, problem, "exact"), options)
        if not Verifier(self.task, problem).accepts(answer):
            raise EliminantError(f"the exact answer from {method.name} fails the check at random points")
        return Reference(singular=True) if answer is None else Reference(accuracy.exact_forms(answer, problem.ring))

    def _count(self, method: Algorithm, problem: Problem, timed: Any) -> None:
        self.channel.begin("counting", max(10.0, 5 * self.limits["time"]), max(10**9, self.limits["memory"]))
        counter, fresh = Counter(method), prepare(self.task, method, problem, self.cell["arithmetic"])
        try:
            fingerprint = Verifier(self.task, problem).result_hash if self.is_exact else accuracy.fingerprint
            same = fingerprint(self._compute(counter.method, fresh, self.options)) == timed
        except MemoryError:
            raise
        except Exception as error:
            self.channel.send({"message": NO_COUNTS + self._explained(error)})
        else:
            differs = "the counting pass got another answer than the timed one, so it computed something else"
            self.channel.send(counter.counts() if same else {"message": NO_COUNTS + differs})


def _refuse_floats(problem: Problem) -> None:
    if problem.only is not None or problem.form != "expanded":
        raise UnsupportedError(
            "float errors are measured on whole, expanded answers; only and form need exact arithmetic"
        )
