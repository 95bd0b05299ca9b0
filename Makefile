# make            builds build/kacs and the libraries; it installs nothing
# make example    prints the matrix of the example strains, installing missing packages first
# make test       runs the tests, installing missing packages first
# make deb        builds the Debian packages, installing missing packages first
# docs/development.md lists the other targets.

VERSION := $(shell sed -n 's/.*define KACS_VERSION "\(.*\)"/\1/p' include/kacs.h)
SONAME := libkacs.so.1

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share

BUILD ?= build
CFLAGS ?= -O3 -g
PKG_CONFIG ?= pkg-config
# The Python that Debian's packages serve.
PYTHON ?= /usr/bin/python3
export CC CPPFLAGS PKG_CONFIG PYTHON

PACKAGES := htslib zlib liblzma libzstd libzip sqlite3
WARNINGS := -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes \
	-Wmissing-prototypes -Wformat=2 -Wundef -Wvla -Wwrite-strings -Wcast-qual $(WERROR)
# No fused multiply-add: a distance has the same digits on every processor.
LANGUAGE := -std=c11 -D_GNU_SOURCE -fopenmp -pthread -ffp-contract=off -Iinclude -Isrc
PACKAGE_FLAGS = $(shell $(PKG_CONFIG) --cflags $(PACKAGES) 2>/dev/null)
COMPILE = $(CC) $(LANGUAGE) $(PACKAGE_FLAGS) $(WARNINGS) -fPIC -fvisibility=hidden \
	$(CPPFLAGS) $(CFLAGS)
LIBS = $(shell $(PKG_CONFIG) --libs $(PACKAGES) 2>/dev/null) -lbz2 -lcsv -lunistring -lm $(LDLIBS)
# musl gives a thread 128K of stack unless the program asks for more; glibc ignores the request.
LINK = $(CC) -fopenmp -pthread -Wl,-z,stack-size=0x800000 $(CFLAGS) $(LDFLAGS)

# Only these two files use more than the baseline instruction set, and only after a check.
FLAGS_src/kernel/avx2.c := -mavx2 -mbmi -mbmi2
FLAGS_src/kernel/avx512.c := -mavx512f -mavx512bw -mavx512dq -mavx512vl -mbmi -mbmi2

CLI_SOURCES := $(wildcard src/cli/*.c)
LIB_SOURCES := $(filter-out $(CLI_SOURCES),$(wildcard src/*/*.c src/*/*/*.c))
ifeq ($(filter x86_64-%,$(shell $(CC) -dumpmachine 2>/dev/null)),)
LIB_SOURCES := $(filter-out src/kernel/avx%,$(LIB_SOURCES))
endif
# The modules of the report's script, each after those that it imports.
PAGE_MODULES := $(patsubst %,src/report/page/%.js,dom data clustering state save table columns \
	drawing subtree matrix_figure network_layout network pair_tip tree_view samples_view \
	clusters_view near_view navigation main)
ASSETS := page.css page.html script.js
objects = $(patsubst %.c,$(BUILD)/%.o,$(1))
LIB_OBJECTS := $(call objects,$(LIB_SOURCES)) $(ASSETS:%=$(BUILD)/page/%.o)

.PHONY: all example python install uninstall dist deb clean
.DELETE_ON_ERROR:

all: $(BUILD)/kacs $(BUILD)/libkacs.a $(BUILD)/$(SONAME)

$(BUILD)/packages-found:
	@scripts/packages.sh check build
	@mkdir -p $(@D) && touch $@

$(BUILD)/%.o: %.c Makefile | $(BUILD)/packages-found
	@mkdir -p $(@D)
	@echo "CC $<"
	@$(COMPILE) $(FLAGS_$<) -MMD -MP -c $< -o $@

# A page that loads nothing can import nothing, so its modules become one.
$(BUILD)/page/script.js: $(PAGE_MODULES) Makefile
	@mkdir -p $(@D)
	@awk '/^import /, /;$$/ { next } { sub(/^export /, ""); print }' $(PAGE_MODULES) >$@

$(BUILD)/page/page.css $(BUILD)/page/page.html: $(BUILD)/page/%: src/report/page/%
	@install -D -m 644 $< $@

# An asset such as page.css becomes the terminated array kacs_page_css.
$(ASSETS:%=$(BUILD)/page/%.o): %.o: % Makefile | $(BUILD)/packages-found
	@echo "EMBED $<"
	@od -An -v -tu1 $< >$(@:.o=.bytes)
	@{ echo 'const unsigned char kacs_$(subst .,_,$(<F))[] = {'; \
		sed 's/[0-9][0-9]*/&,/g' $(@:.o=.bytes); echo '0};'; } | $(COMPILE) -x c -c - -o $@

$(BUILD)/libkacs.a: $(LIB_OBJECTS)
	@echo "AR $@"
	@rm -f $@ && $(AR) rcs $@ $^

$(BUILD)/$(SONAME): $(LIB_OBJECTS)
	@echo "LD $@"
	@$(LINK) -shared -Wl,-soname,$(SONAME) $^ $(LIBS) -o $@

$(BUILD)/kacs: $(call objects,$(CLI_SOURCES)) $(BUILD)/libkacs.a
	@echo "LD $@"
	@$(LINK) $^ $(LIBS) -o $@

example:
	@scripts/packages.sh install build
	@$(MAKE) --no-print-directory all >&2
	$(BUILD)/kacs dist example_genomes/helicobacter

# The Python package, as it is installed. setup.py takes it from here.
MODULES := $(wildcard python/kacs/*.py*) python/kacs/py.typed
python: $(addprefix $(BUILD)/,kacs $(MODULES) python/kacs/_declarations.py python/kacs/libkacs.so)

$(BUILD)/python/%: python/%
	@install -D -m 644 $< $@

$(BUILD)/python/kacs/libkacs.so: $(BUILD)/$(SONAME)
	@install -D $< $@

# cffi knows the types of the standard headers, and takes neither macros nor attributes.
$(BUILD)/python/kacs/_declarations.py: include/kacs.h python/declare.py
	@mkdir -p $(@D)
	@sed '/^#include/d' $< | $(CC) -E -P -undef - | "$(PYTHON)" python/declare.py $@

install: all
	install -d "$(DESTDIR)$(BINDIR)" "$(DESTDIR)$(INCLUDEDIR)" "$(DESTDIR)$(LIBDIR)/pkgconfig" \
		"$(DESTDIR)$(DATADIR)/kacs" "$(DESTDIR)$(DATADIR)/man/man1" \
		"$(DESTDIR)$(DATADIR)/bash-completion/completions"
	install -m 755 $(BUILD)/kacs "$(DESTDIR)$(BINDIR)"
	install -m 644 include/kacs.h "$(DESTDIR)$(INCLUDEDIR)"
	install -m 644 $(BUILD)/libkacs.a $(BUILD)/$(SONAME) "$(DESTDIR)$(LIBDIR)"
	ln -sf $(SONAME) "$(DESTDIR)$(LIBDIR)/libkacs.so"
	sed -e 's|@PREFIX@|$(PREFIX)|' -e 's|@LIBDIR@|$(LIBDIR)|' -e 's|@INCLUDEDIR@|$(INCLUDEDIR)|' \
		-e 's|@VERSION@|$(VERSION)|' src/kacs.pc.in >"$(DESTDIR)$(LIBDIR)/pkgconfig/kacs.pc"
	chmod 644 "$(DESTDIR)$(LIBDIR)/pkgconfig/kacs.pc"
	install -m 644 scripts/cluster/Snakefile "$(DESTDIR)$(DATADIR)/kacs"
	install -m 755 scripts/cluster/slurm.sh "$(DESTDIR)$(DATADIR)/kacs"
	install -m 644 docs/kacs.1 "$(DESTDIR)$(DATADIR)/man/man1"
	install -m 644 scripts/completion.bash "$(DESTDIR)$(DATADIR)/bash-completion/completions/kacs"

uninstall:
	rm -f "$(DESTDIR)$(BINDIR)/kacs" "$(DESTDIR)$(INCLUDEDIR)/kacs.h" \
		"$(DESTDIR)$(LIBDIR)/libkacs.a" "$(DESTDIR)$(LIBDIR)/libkacs.so" \
		"$(DESTDIR)$(LIBDIR)/$(SONAME)" "$(DESTDIR)$(LIBDIR)/pkgconfig/kacs.pc" \
		"$(DESTDIR)$(DATADIR)/kacs/Snakefile" "$(DESTDIR)$(DATADIR)/kacs/slurm.sh" \
		"$(DESTDIR)$(DATADIR)/man/man1/kacs.1" \
		"$(DESTDIR)$(DATADIR)/bash-completion/completions/kacs"

dist:
	@mkdir -p $(BUILD)
	tar --create --gzip --file $(BUILD)/kacs-$(VERSION).tar.gz --sort=name --owner=0 --group=0 \
		--numeric-owner --exclude=__pycache__ --exclude='*.egg-info' \
		--transform 's|^|kacs-$(VERSION)/|' \
		.ci .clang-format .clang-tidy .eslintrc.json CHANGELOG.md LICENSE MANIFEST.in Makefile \
		README.md debian docs example_genomes include pyproject.toml python scripts setup.py src tests

# From the tarball, so that debhelper leaves nothing in the checkout. Its make is not one of ours.
deb: dist
	@scripts/packages.sh install build deb
	rm -rf $(BUILD)/kacs-$(VERSION)
	tar --extract --file $(BUILD)/kacs-$(VERSION).tar.gz --directory $(BUILD)
	cd $(BUILD)/kacs-$(VERSION) && env -u MAKEFLAGS -u BUILD dpkg-buildpackage --build=binary --no-sign

clean:
	rm -rf $(BUILD)

# Python's source package has no tests.
-include tests/tests.mk

-include $(wildcard $(BUILD)/*/*.d $(BUILD)/*/*/*.d $(BUILD)/*/*/*/*.d)
