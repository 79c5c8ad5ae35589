# Each target makes its own virtual environment, from the versions pinned in constraints.txt.
PYTHON ?= python3
INSTALL = -m pip install --quiet --disable-pip-version-check --constraint constraints.txt --editable
SOURCES = src/eliminant algos generators

.PHONY: demo test lint docs clean

demo: .venv-demo/installed
	.venv-demo/bin/eliminant run demo --results .venv-demo/results

test: .venv/installed
	.venv/bin/python -m pytest -q -n auto

lint: .venv/installed
	.venv/bin/ruff check .
	.venv/bin/ruff format --check .
	.venv/bin/mypy --strict $(SOURCES)
	.venv/bin/lint-imports
	.venv/bin/eliminant refresh --check README.md docs/*.md

docs: .venv/installed
	.venv/bin/eliminant schema > experiments/spec.schema.json
	.venv/bin/eliminant refresh README.md docs/*.md
	.venv/bin/eliminant report murao-sasaki --output build/report
	cp build/report/murao-sasaki-time.svg docs/

clean:
	rm -rf .venv .venv-demo .asv build

.venv-demo/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv-demo
	.venv-demo/bin/python $(INSTALL) .
	.venv-demo/bin/python -m compileall -q $(SOURCES)
	touch $@

.venv/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	.venv/bin/python $(INSTALL) ".[dev]"
	.venv/bin/python -m compileall -q $(SOURCES)
	touch $@
