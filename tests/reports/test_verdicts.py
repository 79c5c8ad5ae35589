"""The statistics, on simulated timings whose truth is known."""

import math
import random
import statistics
from collections import Counter

import pytest

from eliminant.reports import intervals, values
from eliminant.reports.claims import judge
from eliminant.reports.markdown import claims_markdown, table_markdown
from eliminant.reports.notes import conditions
from eliminant.reports.tables import lay_out
from eliminant.specs.schema import Claim, Spec, Table
from eliminant.stored.records import new_record


def record(label, times, n=1, status="ok", repeats=1, instance=0, **more):
    cell = {"task": "det", "problem": "p", "generator": "p", "params": {"n": n}, "arithmetic": "exact", "label": label}
    cell |= {"instance": instance, "limits": {"time": 60.0, "memory": 10**9}}
    if status != "ok":
        return new_record(cell, status)
    samples = [time for time in times for _ in range(repeats)]
    return new_record(cell, status, time=statistics.median(samples), samples=samples, rounds=len(times), **more)


def race(rng, ratios, rounds, instances=1, noise=0.15):
    """The machine drifts by 30% between rounds, each process has its own luck, and one in twenty is interrupted."""
    records = []
    for n, ratio in enumerate(ratios):
        for instance in range(instances):
            drift = [0.003 * rng.lognormvariate(0, 0.3) for _ in range(rounds)]
            for label, factor in (("a", ratio), ("b", 1)):
                times = [factor * d * rng.lognormvariate(0, noise) * rng.choice([1] * 19 + [2]) for d in drift]
                records.append(record(label, times, n, instance=instance))
    return records


def outcomes(ratios, rounds, instances=1, trials=100, **claim):
    rng = random.Random(0)
    claim = Claim(of="a", to="b", **claim)
    return Counter(judge(claim, race(rng, ratios, rounds, instances)).outcome for _ in range(trials))


@pytest.mark.parametrize("over", ["each", "geometric-mean"])
@pytest.mark.parametrize(("rounds", "instances"), [(1, 1), (3, 1), (12, 1), (1, 10), (3, 3)])
def test_two_copies_are_undecided(over, rounds, instances):
    assert outcomes([1] * 6, rounds, instances, over=over)["undecided"] >= 95


def test_twelve_rounds_decide_a_fifth_in_the_mean():
    assert outcomes([1.2] * 6, 12, over="geometric-mean")["holds"] >= 95
    assert outcomes([1 / 1.2] * 6, 12, over="geometric-mean")["fails"] >= 95


def test_many_grid_points_do_not_make_a_claim_fail():
    assert outcomes([1] * 60, 3, trials=40)["fails"] <= 2


def test_intervals_cover_the_truth():
    rng = random.Random(0)
    for rounds in (2, 6, 30):
        found = [values.grid_points(race(rng, [1.5], rounds), "time", "median")[()] for _ in range(200)]
        ends = [values.ratio(point["a"], point["b"]).interval() for point in found]
        assert sum(low <= 1.5 <= high for low, high in ends) >= 180


def test_samples_of_one_process_are_one_turn():
    claim = Claim(of="a", to="b")
    assert judge(claim, [record("a", [1.3], repeats=100), record("b", [1.0], repeats=100)]).outcome == "undecided"
    assert judge(claim, [record("a", [1.3] * 5), record("b", [1.0] * 5)]).outcome == "holds"


def test_drift_cancels_only_between_cells_that_took_turns():
    drift, claim = [1, 3, 9, 2, 5, 7], Claim(of="a", to="b")
    slower = record("a", [1.3 * time for time in drift])
    assert judge(claim, [slower, record("b", drift)]).outcome == "holds"
    assert judge(claim, [slower, record("b", drift, reused_from="trial/1")]).outcome == "undecided"


def test_more_rounds_do_not_settle_instances_that_disagree():
    records = [
        record(label, [time] * 50, instance=instance)
        for instance, ratio in enumerate([0.5, 2, 2.2])
        for label, time in (("a", ratio), ("b", 1))
    ]
    assert judge(Claim(of="a", to="b"), records).outcome == "undecided"


def test_the_best_of_equals_is_not_taken_for_faster():
    rng, claim = random.Random(0), Claim(of=["b", "c", "d", "e"], to="a", over="geometric-mean")
    records = [
        record(label, [rng.lognormvariate(0, 0.15) for _ in range(3)], n) for n in range(80) for label in "abcde"
    ]
    assert judge(claim, records).outcome == "undecided"


@pytest.mark.parametrize(
    ("slow", "status", "fast", "outcome"),
    [
        (9.0, "ok", 1.0, "holds"),
        (2.9, "ok", 1.0, "undecided"),
        (2.0, "ok", 1.0, "fails"),
        (None, "timeout", 1.0, "holds"),
        (None, "timeout", 19.0, "undecided"),
        (None, "timeout", 59.0, "undecided"),
        (None, "memory", 1.0, "undecided"),
        (None, "wrong", 1.0, "undecided"),
    ],
)
def test_claims(slow, status, fast, outcome):
    records = [record("a", [4.0] * 5), record("b", [1.0] * 5), record("a", [slow] * 5, 2, status)]
    assert judge(Claim(of="a", to="b", at_least=3), [*records, record("b", [fast] * 5, 2)]).outcome == outcome


def test_a_limit_on_the_other_side_can_refute():
    verdict = judge(Claim(of="a", to="b"), [record("a", [1.0]), record("b", [], status="timeout")])
    assert (verdict.outcome, "interval below 0.0283" in verdict.evidence) == ("fails", True)


@pytest.mark.parametrize(("finished", "outcome"), [(50.0, "fails"), (5000.0, "undecided")])
def test_a_rival_that_was_stopped_early_might_have_won(finished, outcome):
    records = [record("a", [finished]), record("stopped", [], status="timeout"), record("b", [1.0])]
    assert judge(Claim(of=["a", "stopped"], to="b", at_least=1000), records).outcome == outcome


def test_a_mean_does_not_hold_by_dropping_a_wrong_answer():
    records = [record("a", [9.0]), record("b", [1.0]), record("a", [1.0], 2), record("b", [], 2, "wrong")]
    assert judge(Claim(of="a", to="b", over="geometric-mean"), records).outcome == "undecided"


@pytest.mark.parametrize(
    ("stopped", "time", "outcome"),
    [("b", 9.0, "undecided"), ("a", 9.0, "holds"), ("a", 0.1, "undecided"), ("b", 0.1, "fails")],
)
def test_a_mean_is_not_decided_by_dropping_the_points_that_its_winner_lost(stopped, time, outcome):
    records = [record("a", [time]), record("b", [1.0])]
    records += [record(label, [1.0], 2, "memory" if label == stopped else "ok") for label in "ab"]
    assert judge(Claim(of="a", to="b", over="geometric-mean"), records).outcome == outcome


def test_a_table_of_steps_mixes_no_steps_and_hides_no_failed_instance():
    steps = [{"step": "first", "result_terms": 2}, {"step": "second", "result_terms": 8}]
    records = [record(label, [1.0], steps=steps, peak_terms=99) for label in "ab"]
    records += [record("a", [1.0], instance=1, steps=steps), record("b", [], instance=1, status="timeout")]
    spec = Spec(name="s", task="det", generators=["p"], algorithms=["a", "b"])

    def texts(**table):
        columns = lay_out(Table(**table), spec, records, []).columns
        return [[entry.value.text for entry in column.entries.values()] for column in columns]

    expected = [["2", "8"], ["> 60 s (1 of 2)"] * 2]
    assert texts(value="result_terms", rows="step") == expected
    assert texts(value="result_terms", where={"step": ["first", "second"]}) == expected
    assert texts(value="peak_terms", rows="step", where={"instance": 0}) == []


def test_algorithms_on_different_problems_have_no_ratio():
    assert judge(Claim(of="a", to="b"), [record("a", [9.0], 1), record("b", [1.0], 2)]).outcome == "undecided"


@pytest.mark.parametrize("metric", ["term_products", "pivots", "metrics.pivots"])
def test_counts_need_no_statistics(metric):
    counts = {"a": 1001, "b": 1000}
    records = [record(label, [1.0], term_products=count, metrics={"pivots": count}) for label, count in counts.items()]
    found = [judge(Claim(of="a", to="b", metric=metric, at_least=least), records).outcome for least in (1.001, 1.002)]
    assert found == ["holds", "fails"]


@pytest.mark.parametrize(
    ("odd", "outcome"), [([0.1] * 2, "holds"), ([0.1] * 3, "fails"), ([0.1, 0.1, 0.5], "undecided")]
)
def test_a_share_of_the_grid_points(odd, outcome):
    ratios = odd + [1.0] * (40 - len(odd))
    records = [record(label, [t] * 3, n) for n, ratio in enumerate(ratios) for label, t in (("a", ratio), ("b", 1))]
    assert judge(Claim(of="a", to="b", at_least=0.5, share=0.95), records).outcome == outcome


def test_only_a_claim_with_a_source_is_not_reproduced():
    records = [record("a", [1.0]), record("b", [9.0])]
    ours, theirs = (judge(Claim(of="a", to="b", source=source), records) for source in (None, "Section 4"))
    assert "reproduced" not in claims_markdown([ours])
    published, findings = claims_markdown([ours, theirs]).split("Our findings")
    assert "**Fails:** Section 4, not reproduced." in published
    assert ("**Fails:**" in findings, "reproduced" in findings) == (True, False)


def test_bold_marks_all_that_cannot_be_told_from_the_best():
    times = {"a": 1.0, "b": 1.05, "c": 1.5}
    spec = Spec(name="x", task="det", generators=["band"], algorithms=list(times))
    records = [record(label, [time] * 6, peak_terms=int(100 * time)) for label, time in times.items()]
    records[2]["reused_from"] = "x/1"
    table = lay_out(Table(value=["time", "peak_terms"]), spec, records, [])
    assert [column.entries[()].best for column in table.columns] == [True, True, True, True, False, False]
    assert all(text in table_markdown(table) for text in ("1.50 s‡", "reused from the earlier run x/1"))
    records[2]["reused_from"] = None
    assert not lay_out(Table(), spec, records, []).columns[2].entries[()].best


@pytest.mark.parametrize(
    ("turns", "factors"),
    [(1, (1.70, 3.53, 1.70)), (3, (1.26, 1.57, 1.10)), (5, (1.17, 1.31, 1.07)), (12, (1.11, 1.19, 1.05))],
)
def test_the_documented_resolution(turns, factors):
    one = intervals.paired([1.0] * turns, [1.0] * turns)
    margins = one.margin(), one.margin(20), intervals.combined([one] * 6).margin()
    assert tuple(round(math.exp(margin), 2) for margin in margins) == factors


def test_a_mean_never_hides_a_failed_instance():
    found = values.summarise([record("a", [2.0]), record("a", [], status="timeout", instance=1)], "time", "mean")
    assert (found.text, found.number, found.low) == ("> 60 s (1 of 2)", None, 31.0)


def test_unstable_timings_are_flagged():
    flags = [values.summarise([record("a", s)], "time", "median").unstable for s in ([1, 1.01, 1.02], [0.5, 1, 2])]
    assert flags == [False, True]


def test_an_undecided_claim_says_what_the_figures_alone_show():
    records = [record(label, [time], n) for n, a in enumerate([1.1, 1.2, 0.9]) for label, time in (("a", a), ("b", 1))]
    assert "open at 3; without intervals, reached at 2;" in judge(Claim(of="a", to="b"), records).evidence


@pytest.mark.parametrize(
    ("limits", "note"),
    [
        ([("a", 5, 10**9), ("b", 5, 10**9)], "Limits: 5 s, 1 GB."),
        ([("a", 5, 2 * 10**9), ("b", 9, 10**9)], "Limits: 9 s (5 s for a), 2 GB (1 GB for b)."),
        ([("a", 5, 10**9), ("a", 9, 10**9), ("b", 9, 10**9)], "Limits: 5 s to 9 s, 1 GB."),
    ],
)
def test_a_note_gives_a_lower_limit_only_to_those_that_always_had_it(limits, note):
    records = [record(label, [1]) | {"limits": {"time": time, "memory": memory}} for label, time, memory in limits]
    spec = Spec(name="x", task="det", generators=["p"], algorithms=["a", "b"])
    assert note in conditions(Table(rows="n"), spec, records)
