PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test bench pictures

demo: .venv/.installed
	$(BIN)/python -m reconfig.cli.demo

test: .venv/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/pytest -q -n 2

# DATA=folder adds the MovingAI maps and plans found there.
bench: .venv/.installed-dev
	$(BIN)/python -m benchmarks $(if $(DATA),--data "$(DATA)")

pictures: .venv/.installed
	RECONFIG=$(BIN)/reconfig sh assets/make.sh

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --editable .
	touch $@

.venv/.installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --editable ".[dev]"
	touch $@ .venv/.installed
