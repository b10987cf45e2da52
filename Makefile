# Every target does its own set-up, and needs only Python 3.11 or later.
#
#   make run            start the venue; ARGS="--config my.toml" goes to `venuesim serve`
#   make dev            only set up .venv, with the development tools
#   make test           run the tests; ARGS="-k post_only" goes to pytest
#   make lint           ruff, strict mypy and import-linter
#   make compiled       build with mypyc into build/compiled (this one needs a C compiler)
#   make test-compiled  play the scenarios on that build, and compare its events with the pure one's
#   make bench          measure both builds; ARGS="--rows ouch" goes to `python -m benchmarks`
#   make clean          remove both environments
#
# PYTHON=python3.12 chooses the interpreter that a new environment is made from.

PYTHON ?= python3
ARGS =

VENV := .venv
BIN := $(VENV)/bin
COMPILED := build/compiled
BUILD_INPUTS := pyproject.toml setup.py MANIFEST.in README.md LICENSE config schemas exchange protocols
DIGEST := tests.simulation.digest
# With the checkout last on the import path, only the tests come from it.
RUN_DIGEST := import sys; sys.path.append("."); import $(DIGEST) as digest; digest.main()

# Either would mix the two builds: by compiling into the checkout, or by importing from it.
unexport VENUESIM_COMPILE PYTHONPATH

.PHONY: run dev test lint compiled test-compiled bench clean always

run: $(VENV)/.runtime
	@exec $(BIN)/venuesim serve $(ARGS)

dev: $(VENV)/.dev

# The slow tests lie close together, so a worker that runs out takes from another.
test: $(VENV)/.dev
	@PATH="$$PWD/$(BIN):$$PATH" $(BIN)/pytest -n auto --dist worksteal $(ARGS)

lint: $(VENV)/.dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports

compiled: $(COMPILED)/.installed

# The installed command, unlike `python -m`, does not put the checkout on the import path.
test-compiled: compiled
	@$(COMPILED)/bin/venuesim --version | grep -F '(compiled)' \
		|| { echo "error: $(COMPILED)/bin/venuesim is not running compiled code" >&2; exit 1; }
	$(COMPILED)/bin/venuesim run scenarios --via all
	$(COMPILED)/bin/python -m $(DIGEST) --build pure > $(COMPILED)/pure.digest
	$(COMPILED)/bin/python -P -c '$(RUN_DIGEST)' --build compiled > $(COMPILED)/compiled.digest
	diff $(COMPILED)/pure.digest $(COMPILED)/compiled.digest

bench: $(VENV)/.runtime compiled
	@$(BIN)/python -m benchmarks --compiled $(COMPILED)/bin/venuesim $(ARGS)

clean:
	rm -rf $(VENV) $(COMPILED) $(COMPILED).checksums

$(VENV)/.runtime: pyproject.toml setup.py
	@echo "Setting up $(VENV) ..." >&2
	@sh scripts/new-venv "$(PYTHON)" $(VENV)
	@sh scripts/pip-install $(VENV) --editable .
	@touch $@

$(VENV)/.dev: $(VENV)/.runtime
	@echo "Adding the development tools to $(VENV) ..." >&2
	@sh scripts/pip-install $(VENV) --editable '.[dev]'
	@touch $@

# Compiling is slow, so it goes by content, not by dates. That also notices a deleted file.
$(COMPILED).checksums: always
	@mkdir -p $(@D)
	@find pyproject.toml setup.py config schemas exchange protocols \
		\( -name '*.py' -o -name '*.toml' -o -name '*.json' -o -name '*.html' -o -name '*.css' \
		-o -name '*.js' -o -name '*.svg' \) -exec cksum {} + | LC_ALL=C sort > $@.new
	@echo "optimisation $${MYPYC_OPT_LEVEL:-3}" >> $@.new
	@if cmp -s $@.new $@; then rm $@.new; else mv $@.new $@; fi

# Built from a copy, so that nothing is left in the checkout and nothing stale is picked up.
$(COMPILED)/.installed: $(COMPILED).checksums
	@echo "Compiling into $(COMPILED), which takes a few minutes ..." >&2
	@sh scripts/new-venv "$(PYTHON)" $(COMPILED)
	@mkdir $(COMPILED)/source
	@cp -R $(BUILD_INPUTS) $(COMPILED)/source
	@VENUESIM_COMPILE=1 sh scripts/pip-install $(COMPILED) ./$(COMPILED)/source
	@rm -rf $(COMPILED)/source
	@touch $@
