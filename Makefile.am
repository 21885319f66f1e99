ACLOCAL_AMFLAGS = -I .build-aux

# The flags of ncurses and readline name a narrower feature set than the one the code is written to.
AM_CPPFLAGS = -D_GNU_SOURCE -I$(srcdir)/src -I$(srcdir)/ui -DLONGMEM_DATADIR='"$(pkgdatadir)"' \
	$(FFTW_CFLAGS) $(GSL_CFLAGS) $(CURSES_CFLAGS) $(READLINE_CFLAGS)
AM_CFLAGS = -std=c11 -pthread -fvisibility=hidden -fno-math-errno -fopenmp-simd \
	-Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes $(WERROR)

noinst_LTLIBRARIES = libcore.la libui.la
libcore_la_SOURCES = src/longmem.c
libcore_la_LIBADD = $(FFTW_LIBS) $(GSL_LIBS) -lm
libui_la_SOURCES =
libui_la_LIBADD = $(READLINE_LIBS) $(CURSES_LIBS)

lib_LTLIBRARIES = liblongmem.la
liblongmem_la_SOURCES =
liblongmem_la_LIBADD = libcore.la
liblongmem_la_LDFLAGS = -version-info 0:0:0 -no-undefined \
	-export-symbols-regex '^lm_(estimate|simulate|fracdiff)$$'
include_HEADERS = src/longmem.h
pkgconfigdir = $(libdir)/pkgconfig
pkgconfig_DATA = longmem.pc
dist_man3_MANS = man/longmem.3

bin_PROGRAMS = longmem
longmem_SOURCES = ui/main.c
longmem_LDADD = libui.la libcore.la

check_PROGRAMS = unit-tests
unit_tests_SOURCES = tests/unit/main.c tests/unit/unit.h
unit_tests_LDADD = libui.la libcore.la $(CMOCKA_LIBS)

EXTRA_PROGRAMS =
EXTRA_DIST =
CLEANFILES =
nobase_dist_pkgdata_DATA =
PHONY =

# The program looks for this link beside itself, so it runs from the build tree.
all-local: longmem-data
longmem-data:
	$(AM_V_at)rm -f $@ && $(LN_S) $(srcdir)/data $@
CLEANFILES += longmem-data

PHONY += check-programs
check-programs: longmem-data $(bin_PROGRAMS) $(check_PROGRAMS)
check-local: check-programs
	python3 $(srcdir)/tests/run.py . $(SUITES)

PHONY += tidy bench
tidy:
	find $(srcdir)/src $(srcdir)/ui $(srcdir)/tests $(srcdir)/man -name '*.c' | \
		xargs -P 2 -I {} clang-tidy --quiet {} -- -std=c11 $(DEFS) $(AM_CPPFLAGS)
bench: all bench-jobs
	python3 $(srcdir)/tests/bench/bench.py .

EXTRA_PROGRAMS += bench-jobs
bench_jobs_SOURCES = tests/bench/jobs.c
bench_jobs_LDADD = libcore.la
EXTRA_DIST += docs/architecture.md tests/cli/test_tree.py tests/bench/bench.py tests/bench/peers.R quickstart .clang-format .clang-tidy tests/check_all.py tests/install/installed.py \
	tests/install/from_clone.py tests/install/test_destdir.py tests/install/test_quickstart.py \
	tests/run.py tests/support.py tests/cli/test_reference.py tests/data/reference.tsv

include .parts/core.am
include .parts/reader.am
include .parts/render.am
include .parts/command.am
include .parts/explorer.am
include .parts/study.am
include .parts/inference.am

.PHONY: $(PHONY)
