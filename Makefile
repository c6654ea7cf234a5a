# Each target makes its own environment first. On Windows use the pip commands in the README.
PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt

.PHONY: demo quick test lint generated benchmark clean

demo: .venv/.base
	$(BIN)/lidarcheck demo

quick: .venv/.dev
	$(BIN)/pytest -q -n auto --dist loadfile @tests/quick.txt

test: .venv/.dev
	$(BIN)/pytest -q -n auto --dist loadfile

# mypy and the import contract cannot follow an editable install, so they get the folders under one name.
lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	mkdir -p build/lint/lidarcheck
	ln -sf $(addprefix ../../../,adapters checker reports specs checker/public/__init__.py) build/lint/lidarcheck/
	MYPYPATH=build/lint $(BIN)/mypy --explicit-package-bases -p lidarcheck
	PYTHONPATH=build/lint $(BIN)/lint-imports --no-cache

generated: .venv/.base
	$(BIN)/python -m lidarcheck.specs.schemas
	$(BIN)/python docs/generate.py

benchmark: .venv/.base
	$(BIN)/python benchmarks/run.py

clean:
	rm -rf .venv build lidarcheck-demo

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.base: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) --editable .
	touch $@

.venv/.dev: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) --editable ".[dask,test,lint]"
	touch $@ .venv/.base
