PYTHON ?= python3
BIN := .venv/bin
ENVIRONMENT := .venv/.installed

.PHONY: report test quick lint mutants benchmark

report: $(ENVIRONMENT)
	$(BIN)/crosscheck report --out report

test: $(ENVIRONMENT)
	$(BIN)/pytest --numprocesses 2 --dist loadfile

lint: $(ENVIRONMENT)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

mutants: $(ENVIRONMENT)
	$(BIN)/python -m tests.mutants

benchmark: $(ENVIRONMENT)
	$(BIN)/pip install --quiet --only-binary heyoka --editable ".[benchmarks]"
	$(BIN)/python benchmarks/integration
	$(BIN)/python benchmarks/analysis.py
	$(BIN)/python benchmarks/ess.py
	$(BIN)/python benchmarks/open_answers.py
	$(BIN)/python benchmarks/conjectures.py
	$(BIN)/python benchmarks/calibration.py
	$(BIN)/python benchmarks/evolution.py
	$(BIN)/python benchmarks/scaling.py

$(ENVIRONMENT): pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable ".[dev]"
	touch $@
