PYTHON ?= python3
FILES ?= examples/records
CODE_SERVER_HOME ?= $(HOME)/.cache/picalint/code-server
export WINE_HOME ?= $(HOME)/.cache/picalint/wine
VENV ?= .venv
# Arguments for pytest, such as a folder. Without any, all tests run.
TESTS ?=
BIN := $(VENV)/bin
WINE := $(BIN)/python scripts/wine.py
NPM := npm --prefix vscode-extension
PICA_DATA := tests/conversion/independent/node_modules/.package-lock.json
NODE_MODULES := vscode-extension/node_modules/.package-lock.json

.PHONY: run test lint format docs tables bench fuzz lint-extension test-editors
.PHONY: bundled-server vsix vsix-windows test-windows test-vsix-windows

# Findings are the expected result here, so only bad usage or an unreadable file fails.
run: $(VENV)/installed
	@$(BIN)/picalint check --exit-zero $(FILES)

# The tests start the command hundreds of times, which is much quicker from bytecode.
test: $(VENV)/installed-dev $(PICA_DATA)
	$(BIN)/python -m compileall -q picalint lsp
	$(BIN)/pytest -n auto $(TESTS)

lint: $(VENV)/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

format: $(VENV)/installed-dev
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .

docs: $(VENV)/installed
	$(BIN)/python scripts/build_rule_reference.py

tables: $(VENV)/installed-tables
	$(BIN)/python scripts/build_code_tables.py

bench: $(VENV)/installed
	$(BIN)/python -m compileall -q picalint lsp
	$(BIN)/python -m benchmarks

fuzz: $(VENV)/installed-fuzz
	mkdir -p build/corpus
	$(BIN)/python -m tests.fuzz build/corpus -artifact_prefix=build/ -max_total_time=$(or $(SECONDS),300)

bundled-server: $(VENV)/installed $(NODE_MODULES)
	$(BIN)/python scripts/bundle_server.py

vsix: bundled-server
	mkdir -p dist
	$(NPM) run package -- --out ../dist/picalint.vsix

vsix-windows: bundled-server
	$(if $(and $(PYTHON_ZIP),$(PYTHON_SHA256)),,$(error Set PYTHON_ZIP and PYTHON_SHA256: see docs/editors.md))
	$(BIN)/python scripts/build_windows_extension.py "$(PYTHON_ZIP)" "$(PYTHON_SHA256)" dist/picalint-win32-x64.vsix

lint-extension: $(NODE_MODULES)
	$(NPM) run lint
	vscode-extension/node_modules/.bin/tsc --noEmit --allowJs --checkJs --strict --noUnusedLocals \
		--target es2022 --lib es2022,dom,dom.iterable picalint/reports/html/report.js

# Needs chromium, nvim and pgrep on the PATH.
test-editors: vsix $(VENV)/installed-dev $(VENV)/installed-browser
	$(NPM) test
	$(BIN)/pytest -m editors
	PYTHON=$(abspath $(BIN)/python) bash scripts/install-code-server.sh $(CODE_SERVER_HOME)
	CODE_SERVER_HOME=$(CODE_SERVER_HOME) $(NPM) run test-editor

# These two need wine on the PATH.
test-windows: test-vsix-windows $(VENV)/installed-wine $(PICA_DATA)
	$(WINE) python -m compileall -q picalint lsp
	$(WINE) python -m pytest -n auto $(TESTS)

# Its Python is not for shipping, so this extension stays out of dist.
test-vsix-windows: bundled-server $(VENV)/installed-wine
	$(WINE) python --version
	rm -rf build/wine
	zip="$(WINE_HOME)/embeddable/python.zip"; $(BIN)/python scripts/build_windows_extension.py \
		"$$zip" "$$(sha256sum < "$$zip" | cut -c -64)" build/wine/test.vsix
	$(BIN)/python -m zipfile -e build/wine/test.vsix build/wine/unpacked
	$(NPM) run build-tests
	UNPACKED_VSIX=build/wine/unpacked $(WINE) node vscode-extension/build/windows.test.js

$(VENV)/installed: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	@touch $@

$(VENV)/installed-%: $(VENV)/installed
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[$*]'
	@touch $@

%/node_modules/.package-lock.json: %/package-lock.json
	npm --prefix $* ci --no-audit --no-fund
