"""The asv suite: the cells that the `track` keys of the specs in experiments/ select."""

from pathlib import Path

from eliminant.tracking.suite import suites

globals().update(suites(sorted((Path(__file__).parent.parent / "experiments").glob("*.yaml"))))
