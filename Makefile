# Each target makes .venv and installs what it needs. Only Python 3.11+ and make are assumed.

PYTHON ?= python3
UV := $(or $(shell command -v uv 2>/dev/null),.tools/bin/uv)
SOURCE := carbon cli deployments expectations flows inputs reports schema sql tasks
BIN := .venv/bin
# Each core has a worker already, so more threads would only take turns.
PYTEST := POLARS_MAX_THREADS=1 OPENBLAS_NUM_THREADS=1 $(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadfile

.PHONY: demo test test-slow lint docs install

demo: install
	$(BIN)/landmrv demo

test: install
	$(PYTEST) -m "not slow"

# Those that start servers, a cluster or a browser, or kill a run at each stage.
test-slow: install
	$(PYTEST) -m slow

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/pyright
	$(BIN)/python tools/check_imports.py

docs: install
	$(BIN)/python tools/reference_docs.py

install: | $(UV)
	@$(UV) sync --frozen --all-extras --quiet
	@$(BIN)/python -m compileall -q $(SOURCE)

# A Python without pip may still be able to make a venv that has it.
.tools/bin/uv:
	$(PYTHON) -m pip install --quiet --disable-pip-version-check --target .tools uv \
		|| ($(PYTHON) -m venv .tools && .tools/bin/pip install --quiet --disable-pip-version-check uv)
