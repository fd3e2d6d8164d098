PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test quick thorough lint bench peers docs pictures

run: .venv/.installed
	$(BIN)/standby-lab $(ARGS)

test: .venv/.installed-dev
	OPENBLAS_NUM_THREADS=1 $(BIN)/python -m pytest -n 2 --dist loadfile -q $(ARGS)

quick: .venv/.installed-dev
	OPENBLAS_NUM_THREADS=1 $(BIN)/python -m pytest -n 2 -q -m "not slow and not thorough" tests/engine $(ARGS)

thorough: .venv/.installed-dev
	OPENBLAS_NUM_THREADS=1 $(BIN)/python -m pytest -n 2 -q -m thorough $(ARGS)

lint: .venv/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

bench: .venv/.installed-dev
	-$(BIN)/python -m pip install --quiet --editable '.[peers]'
	OPENBLAS_NUM_THREADS=1 $(BIN)/python -m benchmarks $(ARGS)

peers: .venv/.installed-dev
	$(BIN)/python -m pip install --quiet --editable '.[peers]'
	$(BIN)/python -m pytest -q tests/test_peers.py

docs: .venv/.installed
	$(BIN)/python -X utf8 -m scripts.parameter_reference > docs/parameters.md
	$(BIN)/standby-lab schema > docs/scenario.schema.json

pictures: .venv/.installed-dev
	$(BIN)/python -m scripts.pictures

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Standby Lab needs Python 3.11 or newer: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml requirements.txt | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/.installed-dev: pyproject.toml requirements.txt | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	touch $@ .venv/.installed
