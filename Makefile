PYTHON ?= python3
BIN := .venv/bin
DEMO := out/demo

.PHONY: demo test lint wheel-check schemas benchmark system

demo: .venv/base
	$(BIN)/taryfa extract corpus/scans/seller.office.pdf
	$(BIN)/taryfa extract corpus/scans/seller.office.pdf --out $(DEMO)
	$(BIN)/taryfa validate $(DEMO) --golden golden
	$(BIN)/taryfa bill $(DEMO)/seller.office.json --golden golden --group W-3.6 --from 2019-01-01 --to 2019-02-28 --kwh 4200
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
	sh scripts/check-wheel.sh $(BIN)/python

schemas: .venv/base
	$(BIN)/python -m extractor.model.json_schema schemas

benchmark: system .venv/dev
	$(BIN)/python -m benchmarks

system:
	sh scripts/system-packages.sh

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/base: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -e .
	touch $@

.venv/dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -e '.[dev]'
	touch $@ .venv/base
