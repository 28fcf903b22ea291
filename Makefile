PYTHON ?= python3
BIN := .venv/bin

.PHONY: setup run test lint bench demo-pack screenshots

setup:
	@PYTHON=$(PYTHON) scripts/setup

run: setup
	@$(BIN)/akort run

test: setup
	$(BIN)/pytest -n 2 --dist loadgroup

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: setup
	$(BIN)/pip install --quiet --editable '.[host,bench]'
	$(BIN)/python -m tests.benchmarks

demo-pack: setup
	$(BIN)/python -m akort_host.demo device/akort/packs/builtin/demo.akort

screenshots: setup
	$(BIN)/python scripts/manual_pictures.py docs/images
	$(BIN)/python scripts/editor_pictures.py docs/images
