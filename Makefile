# `make help` lists the targets; docs/internals/building.md says more.

PREFIX ?= /usr/local
override PREFIX := $(patsubst ~/%,$(HOME)/%,$(PREFIX))
GO ?= $(shell command -v go || echo /usr/local/go/bin/go)
LINT_VERSION := v2.13.2
GOLANGCI_LINT ?= $(CURDIR)/build/tools/golangci-lint-$(LINT_VERSION)/golangci-lint

MAKEFLAGS += --no-print-directory
.NOTPARALLEL:
# Tests run programs that Go's cache of results knows nothing about.
GO_TEST = $(GO) test -count=1
CROSSCHECK = $(GO_TEST) ./pipeline/internal/crosscheck -timeout 120m -v
REQUIRE := third_party/require.sh
ROOT = $(DESTDIR)$(PREFIX)

.PHONY: all engines example bench install uninstall dist clean help lint
.PHONY: test test-race test-long test-z3 test-qepcad test-sparse test-questions test-rules test-certificates test-install test-calls test-faults test-slurm fuzz

all: engines ## build/bin/realdim and build/lib/librealdim.so (the default)
	@cmake --build build/cmake

include python/python.mk

# CMake remembers TUNED_FLINT. Its cache is void in a checkout that was copied or moved.
engines: ## only msolve and FLINT, which is all that plain `go build` needs
	@$(REQUIRE) gcc libc6-dev cmake pkg-config libgmp-dev libmpfr-dev
	@grep -qsxF "CMAKE_HOME_DIRECTORY:INTERNAL=$(CURDIR)" build/cmake/CMakeCache.txt || rm -rf build/cmake
	@cmake -S "$(CURDIR)" -B "$(CURDIR)/build/cmake" --log-level=NOTICE -DCMAKE_TARGET_MESSAGES=OFF \
		$(if $(shell command -v $(GO)),-DGO="$(shell command -v $(GO))") \
		$(if $(TUNED_FLINT),-DREALDIM_TUNED_FLINT=$(TUNED_FLINT)) \
		-DREALDIM_MIRROR='$(MIRROR)'

example: all ## build, then print the dimension of x^2 + y^2 = 0 in R^3
	build/bin/realdim -e 'x^2+y^2' --vars x,y,z --quiet

test: all ## the tests; those that need a missing peer, such as Singular, are skipped
	$(GO_TEST) ./...

CONCURRENT := ./cbind ./cmd/realdim ./cmd/realdim-bench ./pipeline ./pipeline/internal/host/worker ./pipeline/internal/host/checkpoint \
	$(addprefix ./pipeline/internal/math/,run/budget search/... rules/... proof positivity/critical algebra/solve paper/fibers questions/sweep)
test-race: all ## the tests of the packages that run goroutines, under the race detector
	$(GO_TEST) -race $(CONCURRENT)

test-long: all ## 5,000 systems of known dimension, and the other cross-checks at length
	@$(REQUIRE) singular qepcad z3
	REALDIM_TEST_LONG=1 $(CROSSCHECK)

test-z3: all ## 5,000 degenerate systems against z3
	@$(REQUIRE) z3
	REALDIM_TEST_Z3=5000 $(CROSSCHECK) -run TestZ3

test-qepcad: all ## 5,000 systems and 1,000 local dimensions against QEPCAD
	@$(REQUIRE) qepcad
	REALDIM_TEST_QEPCAD=5000 REALDIM_TEST_GERMS=1000 $(CROSSCHECK) -run 'TestQEPCAD|TestLocalDimensions'

test-sparse: all ## 5,000 degenerate sparse systems, with and without the rules for them
	REALDIM_TEST_SPARSE=5000 $(CROSSCHECK) -run TestSparsity

test-questions: all ## 2,000 formulas with quantifiers, and counts and regions, against QEPCAD and fixed values
	@$(REQUIRE) qepcad
	REALDIM_TEST_QUANTIFIERS=2000 REALDIM_TEST_IMAGES=200 REALDIM_TEST_COUNTS=1000 REALDIM_TEST_REGIONS=200 \
		$(CROSSCHECK) -run 'OnQuantifiers|OnImages|OnCounts|TestRegions'

test-rules: all ## each rule alone, on 4,000 systems
	@$(REQUIRE) z3 qepcad
	REALDIM_TEST_RULES=1000 $(CROSSCHECK) -run TestEachRuleAlone

test-certificates: all ## 10,000 changes to valid certificates
	REALDIM_TEST_FORGERIES=10000 $(CROSSCHECK) -run TestForgeries

test-install: engines ## install from a clone, the tarball and the .deb, and run the examples against each
	@$(REQUIRE) git g++ dpkg-dev file python3-sympy
	GO="$(GO)" cbind/packaging/check-install.sh

test-calls: all ## 10,000 calls of the library from 8 threads
	REALDIM_TEST_CALLS=10000 $(GO_TEST) -v -run TestManyCalls ./cbind

test-faults: all ## 200 worker kills and 50 kill-and-resume cycles
	REALDIM_TEST_FAULTS=1 $(GO_TEST) -timeout 20m -run TestFault ./pipeline

FUZZTIME ?= 10m
FUZZED := check:Certificate $(addprefix internal/host/,parse:Read parse:Script parse:Point model/xmltree:Parse sbml:Read \
	mechanism:MJCF mechanism:URDF mechanism:SDF mechanism:Loops)
fuzz: ## fuzz each reader, and the checker of certificates, for FUZZTIME
	for target in $(FUZZED); do \
	  $(GO) test -run '^$$' -fuzz "^Fuzz$${target#*:}$$" -fuzztime $(FUZZTIME) $(FUZZFLAGS) "./pipeline/$${target%:*}" || exit; \
	done

test-slurm: all ## a run on a two-node Slurm on loopback; needs root
	@$(REQUIRE) slurmctld slurmd slurm-client munge
	REALDIM_TEST_SLURM=1 $(GO_TEST) -timeout 10m -run TestSlurm ./pipeline ./pipeline/internal/host/worker

lint: engines ## gofmt, go mod tidy, go vet and golangci-lint, on every module and build tag
	@test -x "$(GOLANGCI_LINT)" || GOBIN="$(dir $(GOLANGCI_LINT))" $(GO) install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)
	GO="$(GO)" LINT="$(GOLANGCI_LINT)" .ci/lint

bench: all ## Table 1 of the paper; flags go in BENCH_FLAGS
	build/bin/realdim-bench $(BENCH_FLAGS)

install: all ## install under PREFIX (/usr/local), staged in DESTDIR if that is set
	@rm -f build/cmake/install_manifest.txt
	DESTDIR="$(DESTDIR)" cmake --install build/cmake --prefix "$(PREFIX)"
	@if [ -z "$(DESTDIR)" ] && [ "$$(id -u)" = 0 ]; then PATH="$$PATH:/sbin" ldconfig || true; fi

uninstall: ## remove what install put under the same PREFIX and DESTDIR
	cd "$(ROOT)" && rm -rf bin/realdim bin/realdim-check libexec/realdim include/realdim.h \
		lib/librealdim.so lib/librealdim.so.0 lib/realdim lib/pkgconfig/realdim.pc lib/cmake/realdim \
		share/man/man1/realdim.1 share/man/man1/realdim-check.1 share/doc/realdim share/licenses/realdim \
		share/bash-completion/completions/realdim share/zsh/site-functions/_realdim \
		share/fish/vendor_completions.d/realdim.fish

dist: all ## a relocatable .tar.gz, a Python wheel and, where there is dpkg, a .deb, in build/dist
	@rm -rf build/dist build/cmake/dist
	cpack --config build/cmake/CPackConfig.cmake -G TGZ
	if command -v dpkg >/dev/null; then $(REQUIRE) dpkg-dev file && cpack --config build/cmake/CPackConfig.cmake -G DEB; fi
	@mkdir build/dist && mv build/cmake/dist/realdim* build/dist
	@$(MAKE) wheel

clean: ## remove everything that make made, the engines too
	rm -rf build flint/engines_stamp.h msolveglue/engines_stamp.h

help: ## this list
	@awk -F ':.*## ' '/^[a-z0-9-]+:.*## / { printf "  %-18s %s\n", $$1, $$2 }' $(MAKEFILE_LIST)
