PYTHON ?= python3
BIN := .venv/bin

BOOT_PACKAGES := qemu-system-x86 qemu-utils mmdebstrap dosfstools exfatprogs mtools fdisk e2fsprogs \
	tesseract-ocr tesseract-ocr-eng

.PHONY: setup setup-dev run test test-boot test-arm lint bench demo-pack screenshots case

setup:
	@PYTHON=$(PYTHON) scripts/setup run

setup-dev:
	@PYTHON=$(PYTHON) scripts/setup lint

run: setup
	@$(BIN)/akort run

test:
	@PYTHON=$(PYTHON) scripts/setup test
	$(BIN)/pytest -n 2 --dist loadgroup

test-boot:
	@PYTHON=$(PYTHON) scripts/setup test $(BOOT_PACKAGES)
	$(BIN)/pytest -n 2 --dist loadfile tests/boot

test-arm: setup-dev
	scripts/test-arm

lint: setup-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/mypy --platform win32 --cache-dir .mypy_cache/win32
	$(BIN)/lint-imports

bench:
	@PYTHON=$(PYTHON) scripts/setup test
	$(BIN)/pip install --quiet --editable '.[host,bench]'
	$(BIN)/python -m tests.benchmarks

demo-pack: setup
	$(BIN)/python -m akort_host.demo device/akort/packs/builtin/demo.akort

screenshots: setup
	$(BIN)/python scripts/manual_pictures.py docs/images
	$(BIN)/python scripts/editor_pictures.py docs/images

case:
	mkdir -p build
	for part in shell back; do openscad -q -D "part=\"$$part\"" -o build/$$part.stl hardware/case.scad; done
	xvfb-run -a openscad -q --render --colorscheme=Tomorrow --imgsize=900,600 --camera=118,-12,10,50,0,-25,720 \
		-o hardware/case.png hardware/case.scad
