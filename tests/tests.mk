# The targets that check kacs; the Makefile includes this file.

TEST_SOURCES := tests/main.c $(wildcard tests/support/*.c tests/*/test_*.c tests/*/*/test_*.c)
C_FILES := $(wildcard include/*.h src/*/*.[ch] src/*/*/*.[ch] tests/*.c tests/*/*.[ch] \
	tests/*/*/*.[ch] scripts/*.c scripts/*/*.[ch] docs/examples/*.c)
SHELL_FILES := .ci/run $(wildcard scripts/*.sh scripts/*.bash scripts/*/*.sh tests/*/*.sh)
PYTHON_FILES := setup.py python tests/python
JS_FILES := $(wildcard src/*/*/*.js tests/*/*.js scripts/*/*.js)
SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
CLANG ?= clang
CLANG_FORMAT ?= clang-format
CLANG_TIDY ?= clang-tidy
CONDA ?= micromamba
export CLANG CLANG_FORMAT CLANG_TIDY
SUBMAKE = $(MAKE) --no-print-directory

# Installs a package into a folder of its own: $(call from_conda_forge,FOLDER,PACKAGE).
define from_conda_forge
@command -v $(CONDA) >/dev/null || \
	{ echo "Not found: $(CONDA). Install it, or set CONDA=mamba or CONDA=conda." >&2; exit 1; }
$(CONDA) create -q -y -p $(abspath $(1)) --override-channels -c conda-forge $(2)
endef

.PHONY: test check check-python test-sanitize test-arm64 test-install test-pip test-deb \
	test-report test-manual test-cluster check-cross test-musl test-glibc test-threads \
	check-threads objects lint lint-ruff format fuzz bench refit

$(BUILD)/tests/%.o $(BUILD)/scripts/%.o: override CPPFLAGS += -Itests -Iscripts

# The wrappers let a test make any one allocation fail, act in the middle of a sync, or feign NFS.
WRAPPERS := -Wl,--wrap=malloc,--wrap=realloc,--wrap=posix_memalign,--wrap=fdatasync \
	-Wl,--wrap=fsync,--wrap=statfs
$(BUILD)/run-tests: $(call objects,$(TEST_SOURCES)) $(BUILD)/libkacs.a
	@echo "LD $@"
	@$(LINK) $^ $(WRAPPERS) $(LIBS) $(shell $(PKG_CONFIG) --libs check 2>/dev/null) -o $@

test:
	@scripts/packages.sh install build test python
	+@$(SUBMAKE) check check-python

# Threads that spin while they wait would make the many small runs crawl on a busy machine.
check: $(BUILD)/kacs $(BUILD)/run-tests
	@PATH="$(abspath $(BUILD)):$$PATH" EXAMPLES="$(CURDIR)/example_genomes" \
		SOURCES="$(CURDIR)" OMP_WAIT_POLICY=passive tests/support/run-suites.sh $(BUILD)/run-tests

check-python: python
	@PATH="$(abspath $(BUILD)):$$PATH" PYTHONPATH="$(abspath $(BUILD))/python" \
		PYTHONDONTWRITEBYTECODE=1 OMP_WAIT_POLICY=passive "$(PYTHON)" -m pytest --quiet

# The sanitizers slow a test several times over, so it gets longer before it counts as hung.
test-sanitize:
	@scripts/packages.sh install build test
	+@CK_TIMEOUT_MULTIPLIER=5 $(SUBMAKE) check BUILD=$(BUILD)/sanitize CFLAGS="-O1 -g1 $(SANITIZERS)"

test-install: all
	+@tests/install/check.sh

test-pip:
	@scripts/packages.sh install build python packaging
	@tests/install/pip.sh

# It installs the packages on this machine, and removes them again.
test-deb: deb
	@scripts/packages.sh install packaging
	@tests/install/deb.sh $(BUILD)

test-report:
	@scripts/packages.sh install build browser
	+@$(SUBMAKE) $(BUILD)/kacs $(BUILD)/simulate
	@PATH="$(abspath $(BUILD)):$$PATH" tests/report/check.sh

test-manual:
	@scripts/packages.sh install build python readers
	+@$(SUBMAKE) python
	@PATH="$(abspath $(BUILD)):$$PATH" PYTHONPATH="$(abspath $(BUILD))/python" tests/manual/check.sh

test-cluster:
	@scripts/packages.sh install build cluster
	+@$(SUBMAKE) $(BUILD)/kacs $(BUILD)/simulate
	@PATH="$(abspath $(BUILD)):$$PATH" tests/cluster/check.sh

# Everything is compiled, with this machine's headers for the libraries. The search, which needs
# none of them, is also linked and run.
test-arm64:
	@scripts/packages.sh install build cross
	+@$(SUBMAKE) check-cross BUILD=$(BUILD)/arm64 CC=aarch64-linux-gnu-gcc \
		AR=aarch64-linux-gnu-ar CFLAGS=-O2 CPPFLAGS="-idirafter /usr/include"

check-cross: $(call objects,$(CLI_SOURCES)) $(BUILD)/check-search
	qemu-aarch64 -L /usr/aarch64-linux-gnu $(BUILD)/check-search

$(BUILD)/check-search: $(call objects,tests/cross/main.c \
		$(addprefix tests/support/,cases.c oracle.c random.c)) $(BUILD)/libkacs.a
	@$(LINK) $^ -lm -o $@

# Debian has no htslib or OpenMP runtime for musl, so this compiles and does not link.
test-musl:
	@scripts/packages.sh install build musl
	+@$(SUBMAKE) objects BUILD=$(BUILD)/musl CC=musl-gcc CFLAGS=-Og \
		CPPFLAGS="-idirafter /usr/include"

objects: $(call objects,$(LIB_SOURCES) $(CLI_SOURCES))

# conda builds its packages against glibc 2.17. The other libraries are this machine's and need its
# newer glibc, so the link checks only the symbols that kacs itself uses.
OLD_GLIBC := $(abspath $(BUILD))/glibc/env/x86_64-conda-linux-gnu/sysroot

test-glibc: | $(OLD_GLIBC)
	@scripts/packages.sh install build
	+@$(SUBMAKE) $(BUILD)/glibc/kacs $(BUILD)/glibc/$(SONAME) BUILD=$(BUILD)/glibc \
		CFLAGS="-Og --sysroot=$(OLD_GLIBC) -Werror=implicit-function-declaration" \
		CPPFLAGS="-idirafter /usr/include" \
		LDFLAGS="-B$(OLD_GLIBC)/usr/lib64 -L$(OLD_GLIBC)/usr/lib64 -Wl,-z,defs,--allow-shlib-undefined"

$(OLD_GLIBC):
	$(call from_conda_forge,$(BUILD)/glibc/env,sysroot_linux-64=2.17)

# ThreadSanitizer can follow the OpenMP runtime of Clang, and not that of GCC. So this is also the
# test of that compiler and its runtime.
test-threads:
	@scripts/packages.sh install build test clang
	+@$(SUBMAKE) check-threads BUILD=$(BUILD)/threads CC=$(CLANG) CFLAGS="-O1 -g1 -fsanitize=thread"

check-threads: $(BUILD)/kacs $(BUILD)/run-thread-tests
	@PATH="$(abspath $(BUILD)):$$PATH" tests/core/check-threads.sh

$(BUILD)/run-thread-tests: $(call objects,tests/main.c tests/core/test_threads.c \
		$(wildcard tests/support/*.c)) $(BUILD)/libkacs.a
	@echo "LD $@"
	@$(LINK) $^ $(LIBS) $(shell $(PKG_CONFIG) --libs check 2>/dev/null) -o $@

FUZZERS ?= $(patsubst tests/fuzz/fuzz_%.c,%,$(wildcard tests/fuzz/fuzz_*.c))
FUZZ_SECONDS ?= 600

fuzz:
	@scripts/packages.sh install build test clang
	+@$(SUBMAKE) $(addprefix run-fuzzer-,$(FUZZERS)) BUILD=$(BUILD)/fuzz CC=$(CLANG) \
		CFLAGS="-O1 -g -fsanitize=fuzzer-no-link $(SANITIZERS)"

run-fuzzer-%: $(BUILD)/fuzz-%
	tests/fuzz/run.sh $< $(FUZZ_SECONDS)

.PRECIOUS: $(BUILD)/fuzz-% $(BUILD)/%.o
$(BUILD)/fuzz-%: $(BUILD)/tests/fuzz/fuzz_%.o $(BUILD)/libkacs.a
	@$(LINK) -fsanitize=fuzzer $^ $(LIBS) -o $@

format:
	@$(CLANG_FORMAT) -i $(C_FILES)

# Debian's eslint finds its modules by NODE_PATH if Node.js came from elsewhere.
lint:
	@scripts/packages.sh install build test python lint
	@$(CLANG_FORMAT) --dry-run --Werror $(C_FILES)
	scripts/check-layers.sh
	shellcheck -x $(SHELL_FILES)
	NODE_PATH=/usr/share/nodejs eslint --format unix $(JS_FILES)
	"$(PYTHON)" -m mypy
	+@$(SUBMAKE) $(patsubst %.c,$(BUILD)/tidy/%.ok,$(filter %.c,$(C_FILES)))

# Debian has no ruff.
RUFF ?= $(or $(shell command -v ruff),$(BUILD)/ruff/bin/ruff)

lint-ruff: | $(filter $(BUILD)/%,$(RUFF))
	$(RUFF) format --diff $(PYTHON_FILES)
	$(RUFF) check $(PYTHON_FILES)

$(BUILD)/ruff/bin/ruff:
	$(call from_conda_forge,$(BUILD)/ruff,ruff=0.16)

$(BUILD)/tidy/%.ok: %.c $(filter %.h,$(C_FILES)) .clang-tidy
	@echo "TIDY $<"
	@mkdir -p $(@D)
	@$(CLANG_TIDY) --quiet $< -- $(LANGUAGE) $(PACKAGE_FLAGS) -Itests -Iscripts \
		$(FLAGS_$<) >$@.log 2>&1 || { cat $@.log; exit 1; }
	@touch $@

bench:
	@scripts/packages.sh install build python bench browser
	+@$(SUBMAKE) all python $(BUILD)/simulate
	@BUILD=$(BUILD) scripts/bench.sh $(BENCH)

REFIT ?= $(addprefix example_genomes/helicobacter/,G27.fasta.gz ELS37.fasta.gz)

refit:
	@scripts/packages.sh install build
	+@$(SUBMAKE) $(BUILD)/refit >&2
	@$(BUILD)/refit $(REFIT)

$(BUILD)/refit: $(call objects,$(wildcard scripts/refit/*.c)) $(BUILD)/libkacs.a
	@$(LINK) $^ $(LIBS) -o $@

$(BUILD)/simulate: $(call objects,$(wildcard scripts/simulate/*.c) tests/support/random.c)
	@$(LINK) $^ -lm -o $@
