PYTHON ?= python3
BIN := .venv/bin
# Every notebook starts a Python, which takes four times as long without cached bytecode.
unexport PYTHONDONTWRITEBYTECODE
# A reader's own signal.py in this folder must not pass for Python's.
export PYTHONSAFEPATH := 1
# Each core has a process of its own, so BLAS's threads would only wait for each other.
export OMP_NUM_THREADS := 1
# make book installs only what the book needs, and the other targets add the tools.
FOR_BOOK := .venv/.book
READY := .venv/.ready
INSTALL := $(BIN)/python -m pip install --quiet --no-compile --constraint requirements.lock --editable

.PHONY: book pdf snapshots test test-all refit lint lock picture

book: $(FOR_BOOK)  ## build _build/html and verify the numbers; OPTIONS=--fresh reuses no notebook
	$(BIN)/python -m scope build $(OPTIONS)

pdf: book $(READY)  ## print the main path as _build/html/scope-shrinkage.pdf; needs Chromium
	$(BIN)/python -m scope pdf

snapshots: $(FOR_BOOK)  ## build, and accept the tables and figures as they now are
	$(BIN)/python -m scope build --accept

test: $(READY)  ## the quick tests
	$(BIN)/python -m pytest -n 2 --dist worksteal -m "not slow"

test-all: test  ## then the slow ones: notebooks, builds, clusters and the browser
	$(BIN)/python -m pytest -n 2 --dist worksteal -m slow

refit: $(READY)  ## fit the denoiser's constants anew, and score them beside the shipped ones
	$(BIN)/python -m scope.evaluation.refit

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/python -m mypy
	$(BIN)/lint-imports

lock:  ## after a change of dependencies; needs uv, which the dev extra has
	uv pip compile pyproject.toml --extra book --extra dask --extra dev --extra lab --extra pdf \
		--universal \
		--python-version 3.11 --no-annotate --custom-compile-command "make lock" \
		--quiet --output-file requirements.lock

picture: book  ## the README shows a copy of the front page's picture
	cp _build/figures/overview.png .github/overview.png

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed; name one with make PYTHON=...")'
	$(PYTHON) -m venv .venv

$(FOR_BOOK): requirements.lock pyproject.toml | $(BIN)/pip
	$(INSTALL) ".[book]"
	touch $@

$(READY): requirements.lock pyproject.toml | $(BIN)/pip
	$(INSTALL) ".[book,dask,dev,lab,pdf]"
	touch $(FOR_BOOK) $@
