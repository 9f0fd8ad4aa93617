ifeq ($(OS),Windows_NT)
PYTHON ?= py -3
BIN := .venv/Scripts
else
PYTHON ?= python3
BIN := .venv/bin
endif
DEMO := out/demo
HEAT := corpus/decisions/40-cieplownia-jodlowa.txt

.PHONY: demo test lint wheel-check schemas baseline benchmark system

demo: .venv/base
	$(BIN)/taryfa extract corpus/scans/seller.office.pdf
	$(BIN)/taryfa extract corpus/scans/seller.office.pdf --out $(DEMO)
	$(BIN)/taryfa validate $(DEMO) --golden golden
	$(BIN)/taryfa bill $(DEMO)/seller.office.json --golden golden --group W-3.6 --from 2019-01-01 --to 2019-02-28 --kwh 4200
	$(BIN)/taryfa extract $(HEAT) --sector heat
	$(BIN)/taryfa bill $(HEAT) --golden golden --group A --from 2025-08-01 --to 2025-08-31 --gj 40 --capacity 0.1 --carrier-m3 1
	@echo "Next: $(BIN)/taryfa review $(DEMO)"

test: system lint
	$(BIN)/pytest -n 2 --dist loadfile
	$(MAKE) wheel-check

lint: .venv/dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

wheel-check: .venv/dev
	$(BIN)/python -m devtools.wheel

schemas: .venv/dev
	$(BIN)/python -m devtools.generate

# It ends with an error on purpose, so that it cannot pass for a test.
baseline: system .venv/dev
	$(BIN)/python -m devtools.corpus rewrite-baseline

benchmark: system .venv/dev
	$(BIN)/python -m benchmarks

system:
	sh scripts/system-packages.sh

.venv/pyvenv.cfg:
	$(PYTHON) -m venv .venv

.venv/base: pyproject.toml | .venv/pyvenv.cfg
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -e .
	touch $@

.venv/dev: pyproject.toml | .venv/pyvenv.cfg
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -e '.[dev]'
	touch $@ .venv/base
