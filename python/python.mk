# The Python package; the Makefile includes this.

# Debian's, for which its SymPy and pytest are.
PYTHON ?= /usr/bin/python3
PYTHON_LINTERS := ruff=0.16.9 mypy=2.3.0
PYTHON_TOOLS ?= $(CURDIR)/build/tools/python-$(subst =,-,$(subst $() ,-,$(PYTHON_LINTERS)))
export PYTHONDONTWRITEBYTECODE := 1

.PHONY: wheel test-python test-python-git lint-python bench-python

wheel: all ## the Python wheel, in build/dist
	@$(REQUIRE) python3
	$(PYTHON) python/backend/realdim_backend.py build/dist

test-python: wheel ## install the wheel in a new virtual environment, and run pytest there
	@$(REQUIRE) python3-pip python3-venv python3-pytest python3-sympy
	python/with-installed.sh $(PYTHON) build/dist/realdim-*.whl -m pytest -q "$(CURDIR)/python/tests"

test-python-git: ## have pip build the committed HEAD from a git URL, and use what it installs
	@$(REQUIRE) git python3-pip python3-venv python3-pytest python3-sympy
	python/with-installed.sh $(PYTHON) "git+file://$(CURDIR)" -m pytest -q "$(CURDIR)/python/tests/test_install.py"

# -I keeps the sources beside the script from hiding the installed package.
bench-python: wheel ## the time of small calls from Python
	@$(REQUIRE) python3-pip python3-venv
	python/with-installed.sh $(PYTHON) build/dist/realdim-*.whl -I "$(CURDIR)/python/benchmark.py"

lint-python: ## ruff on all Python code, and mypy on the package; micromamba installs them
	@test -x "$(PYTHON_TOOLS)/bin/mypy" || micromamba create -q -y -p "$(PYTHON_TOOLS)" -c conda-forge $(PYTHON_LINTERS)
	"$(PYTHON_TOOLS)/bin/ruff" check
	"$(PYTHON_TOOLS)/bin/ruff" format --check
	"$(PYTHON_TOOLS)/bin/mypy"
