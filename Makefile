# Each target sets up what it needs in a local virtual environment.
PYTHON ?= python3
VENV ?= .venv
FILE ?= examples/sum.spg
BIN := $(VENV)/bin
QUICK_TESTS := tests/base tests/cli tests/fuzz/test_commands.py tests/test_docs.py

.PHONY: run test test-windows lint bench clean

run: $(VENV)/has-irlive
	@$(BIN)/irlive table "$(FILE)" $(ARGS)

test: $(VENV)/has-test
	$(BIN)/python -m pytest $(ARGS)

test-windows:
	tests/under_wine.sh $(or $(ARGS),$(QUICK_TESTS))

lint: $(VENV)/has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: $(VENV)/has-bench
	@$(BIN)/python -m benchmarks $(ARGS)

clean:
	rm -rf $(VENV) build dist *.egg-info .hypothesis .mypy_cache .pytest_cache .ruff_cache

$(VENV)/has-irlive: setup.cfg
	@echo "Setting up $(VENV)" >&2
	@$(PYTHON) -m venv $(VENV) >&2
	@$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable . >&2
	@touch $@

$(VENV)/has-test $(VENV)/has-lint $(VENV)/has-bench: $(VENV)/has-%: $(VENV)/has-irlive
	@$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable ".[$*]" >&2
	@touch $@
