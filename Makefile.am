ACLOCAL_AMFLAGS = -I .build-aux

AM_CPPFLAGS = -D_GNU_SOURCE -I$(srcdir)/src -I$(srcdir)/ui -DLONGMEM_DATADIR='"$(pkgdatadir)"' \
	$(FFTW_CFLAGS) $(GSL_CFLAGS) $(CURSES_CFLAGS) $(READLINE_CFLAGS)
# -fopenmp-simd only lets loops be marked for vectorising; it brings in no run-time library.
AM_CFLAGS = -std=c11 -pthread -fvisibility=hidden -fno-math-errno -fopenmp-simd \
	-Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes $(WERROR)

# The program holds its own copy of the core, whose symbols the installed library hides.
noinst_LTLIBRARIES = libcore.la
noinst_LIBRARIES = libui.a
ARFLAGS = cr
LDADD = libui.a libcore.la $(PROGRAM_LIBS)

bin_PROGRAMS = longmem
longmem_SOURCES = ui/main.c

lib_LTLIBRARIES = liblongmem.la
liblongmem_la_SOURCES =
liblongmem_la_LIBADD = libcore.la $(FFTW_LIBS) $(GSL_LIBS) -lm
liblongmem_la_LDFLAGS = -version-info 0:0:0 -no-undefined \
	-export-symbols-regex '^lm_(estimate|simulate|fracdiff)$$'
include_HEADERS = src/longmem.h
pkgconfigdir = $(libdir)/pkgconfig
pkgconfig_DATA = longmem.pc

dist_man_MANS = man/longmem.1 man/longmem.3 man/longmem-formats.5 man/longmem-methods.7
bashcompletiondir = $(datadir)/bash-completion/completions
dist_bashcompletion_DATA = man/bash/longmem

# The program looks for this link beside itself, so it runs from the build tree.
all-local: longmem-data
longmem-data:
	$(AM_V_at)rm -f $@ && $(LN_S) $(srcdir)/data $@

# ---- Tests and measurements; docs/architecture.md says what each is for.

check_PROGRAMS = manual-refill
manual_refill_SOURCES = man/refill.c man/roff.c man/roff.h

if HAVE_CMOCKA
check_PROGRAMS += unit-tests
endif
unit_tests_LDADD = $(LDADD) $(CMOCKA_LIBS)

EXTRA_PROGRAMS = bench-jobs
bench_jobs_SOURCES = tests/bench/jobs.c

PYTHON = python3 -B

check-programs: longmem-data $(bin_PROGRAMS) $(check_PROGRAMS)
check-local: check-programs
	@test -x unit-tests || { echo 'the tests need cmocka: install libcmocka-dev'; exit 1; }
	$(PYTHON) $(srcdir)/tests/run.py . $(SUITES)

tidy:
	find $(srcdir)/src $(srcdir)/ui $(srcdir)/tests $(srcdir)/man -name '*.c' | \
		xargs -P 2 -I {} clang-tidy --quiet {} -- -std=c11 $(DEFS) $(AM_CPPFLAGS)

bench: all bench-jobs
	$(PYTHON) $(srcdir)/tests/bench/bench.py .
accuracy: all
	$(PYTHON) $(srcdir)/tests/accuracy.py $(abs_builddir)/longmem
replicate: all
	$(PYTHON) $(srcdir)/tests/replication.py $(abs_builddir)/longmem

# The pages are kept whole in the tree, so that building needs no generator; a test finds drift.
manual: manual-refill$(EXEEXT)
	@for page in $(dist_man_MANS); do \
		./manual-refill < $(srcdir)/$$page > manual.new && mv manual.new $(srcdir)/$$page || exit 1; \
	done

# libFuzzer needs clang and a build of its own. Each target runs for FUZZ_SECONDS, and keeps its
# corpus, and any input that breaks it, under fuzzing/.
FUZZ_SECONDS = 600
FUZZ_CC = clang
FUZZ_CFLAGS = -O1 -g -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all
fuzz: fuzz-reader fuzz-command
fuzz-reader fuzz-command:
	@name=`echo $@ | sed s/fuzz-//`; \
	case $$name in reader) used='^src/(base|series)/';; *) used=.;; esac; \
	$(PYTHON) $(srcdir)/tests/fuzz/seeds.py $$name fuzzing/$$name && \
	$(FUZZ_CC) $(DEFS) $(AM_CPPFLAGS) -std=c11 $(FUZZ_CFLAGS) -o fuzzing/$@ \
		`printf '%s\n' $(libcore_la_SOURCES) $(libui_a_SOURCES) | grep -E "$$used.*\.c$$" | \
		sed 's|^|$(srcdir)/|'` $(srcdir)/tests/fuzz/fuzz_$$name.c \
		$(PROGRAM_LIBS) && \
	fuzzing/$@ -max_total_time=$(FUZZ_SECONDS) -timeout=20 -print_final_stats=1 \
		-artifact_prefix=fuzzing/$$name- fuzzing/$$name

CLEANFILES = longmem-data $(EXTRA_PROGRAMS)
clean-local:
	rm -rf fuzzing

.PHONY: check-programs tidy bench accuracy replicate manual fuzz fuzz-reader fuzz-command

# ---- Files

EXTRA_DIST = quickstart .clang-format .clang-tidy docs \
	tests/accuracy.py tests/check_all.py tests/replication.py tests/run.py tests/support.py \
	tests/bench/bench.py tests/bench/peers.R tests/cli tests/data tests/fuzz tests/install tests/screen

nobase_dist_pkgdata_DATA = \
	data/lessons/ar.lesson data/lessons/bandwidth.lesson data/lessons/bounds.lesson \
	data/lessons/memory.lesson data/lessons/shifts.lesson data/lessons/step.csv \
	data/lessons/trimming.lesson data/lessons/wavelets.lesson \
	data/series/README data/series/dax.csv data/series/inflation.csv data/series/nile.csv \
	data/series/nile_flow.csv data/series/nottingham.csv data/series/sunspots.csv \
	data/series/treering.csv \
	data/studies/jeas2022.study data/studies/nielsen2005.study data/studies/reisen2000.study \
	data/studies/sena2006.study

libcore_la_SOURCES = \
	src/longmem.c \
	src/base/atomic_file.c src/base/atomic_file.h src/base/chirp.c src/base/chirp.h \
	src/base/convolver.c src/base/convolver.h src/base/error.c src/base/error.h \
	src/base/fft.c src/base/fft.h src/base/fractional.c src/base/fractional.h \
	src/base/matrix.c src/base/matrix.h src/base/minimise.h src/base/minimise_curve.c \
	src/base/minimise_surface.c src/base/parallel.c src/base/parallel.h src/base/planner.c \
	src/base/planner.h src/base/random.c src/base/random.h src/base/scratch.c \
	src/base/scratch.h src/base/spec.c src/base/spec.h src/base/text.c src/base/text.h \
	src/base/vector.c src/base/vector.h \
	src/series/calendar.c src/series/calendar.h src/series/detrend.c src/series/detrend.h \
	src/series/range.c src/series/range.h src/series/remarks.c src/series/remarks.h \
	src/series/series.c src/series/series.h src/series/sheet.c src/series/sheet.h \
	src/series/store.c src/series/store.h src/series/transform.c src/series/transform.h \
	src/series/reader/axis.c src/series/reader/body.c src/series/reader/cell.c \
	src/series/reader/cell.h src/series/reader/choices.c src/series/reader/choices.h \
	src/series/reader/contents.h src/series/reader/decimal.c src/series/reader/decimal.h \
	src/series/reader/dialect.c src/series/reader/header.c src/series/reader/input.c \
	src/series/reader/input.h src/series/reader/layout.c src/series/reader/marks.c \
	src/series/reader/missing.c src/series/reader/moment.c src/series/reader/moment.h \
	src/series/reader/number.c src/series/reader/number.h src/series/reader/order.c \
	src/series/reader/parts.c src/series/reader/parts.h src/series/reader/plan.h \
	src/series/reader/read.c src/series/reader/record.c src/series/reader/record.h \
	src/series/reader/shape.c src/series/reader/signature.c src/series/reader/signature.h \
	src/series/reader/stamp.c src/series/reader/stamp.h src/series/reader/steps.c \
	src/series/reader/steps.h src/series/reader/value.c \
	src/spectral/differenced.c src/spectral/differenced.h src/spectral/lag_window.c \
	src/spectral/lag_window.h src/spectral/periodogram.c src/spectral/sample.c \
	src/spectral/sample.h src/spectral/taper.c src/spectral/taper.h src/spectral/wavelet.c \
	src/spectral/wavelet.h \
	src/model/arma.c src/model/arma.h src/model/conditional.c src/model/covariance.c \
	src/model/covariance.h src/model/exact.c src/model/likelihood.h src/model/noise.c \
	src/model/noise.h src/model/process.c src/model/process.h src/model/simulate.c \
	src/model/simulate.h src/model/whitener.c src/model/whitener.h src/model/whittle.c \
	src/estimators/ape.c src/estimators/auto_bandwidth.c src/estimators/auto_bandwidth.h \
	src/estimators/bandwidth.c src/estimators/bandwidth.h src/estimators/bma.c \
	src/estimators/bma.h src/estimators/bma_bands.c src/estimators/bma_bands.h \
	src/estimators/bma_draws.c src/estimators/bma_draws.h src/estimators/bma_model.c \
	src/estimators/bma_model.h src/estimators/bma_modes.c src/estimators/bma_modes.h \
	src/estimators/bootstrap.c src/estimators/bootstrap.h src/estimators/bootstrap_sieve.c \
	src/estimators/bootstrap_sieve.h src/estimators/coordinates.c \
	src/estimators/coordinates.h src/estimators/curves.c src/estimators/curves.h \
	src/estimators/degenerate.c src/estimators/degenerate.h src/estimators/details.c \
	src/estimators/details.h src/estimators/elw.c src/estimators/estimator.h \
	src/estimators/gph.c src/estimators/hurst.c src/estimators/hurst.h \
	src/estimators/hurst_methods.c src/estimators/local_whittle.c \
	src/estimators/local_whittle.h src/estimators/lpw.c src/estimators/method.c \
	src/estimators/mlw.c src/estimators/notes.c src/estimators/options.c \
	src/estimators/options.h src/estimators/parametric.c src/estimators/parametric.h \
	src/estimators/registry.c src/estimators/regression.c src/estimators/regression.h \
	src/estimators/rolling.c src/estimators/rolling.h src/estimators/run.c \
	src/estimators/run.h src/estimators/search.c src/estimators/search.h \
	src/estimators/sgph.c src/estimators/sgph.h src/estimators/sweep.c src/estimators/sweep.h \
	src/estimators/two_step.c src/estimators/two_step.h src/estimators/wavelet_fits.c \
	src/checks/diagnose.c src/checks/diagnose.h src/checks/signs.c src/checks/signs.h \
	src/checks/tests.c src/checks/tests.h \
	src/study/array.h src/study/calibrate.c src/study/calibrate.h src/study/checkpoint.h \
	src/study/checkpoint_read.c src/study/checkpoint_write.c src/study/grid.c \
	src/study/grid.h src/study/histogram.c src/study/histogram.h src/study/merge.c \
	src/study/paper.c src/study/paper.h src/study/records.c src/study/records.h \
	src/study/replication.c src/study/replication.h src/study/results.c src/study/results.h \
	src/study/resume.c src/study/runner.c src/study/runner.h src/study/schedule.c \
	src/study/schedule.h src/study/study.c src/study/study.h src/study/tally.c \
	src/study/tally.h src/study/worker.c src/study/worker.h

libui_a_SOURCES = \
	ui/render/canvas.c ui/render/canvas.h ui/render/chart.c ui/render/figure.c \
	ui/render/figure.h ui/render/figure_parts.h ui/render/formats.h ui/render/glyphs.c \
	ui/render/glyphs.h ui/render/latex.c ui/render/layout.c ui/render/layout.h \
	ui/render/machine.c ui/render/markdown.c ui/render/memory.c ui/render/memory.h \
	ui/render/page.c ui/render/palette.c ui/render/palette.h ui/render/raster.c \
	ui/render/raster.h ui/render/report.c ui/render/report.h ui/render/scale.c \
	ui/render/scale.h ui/render/sparkline.c ui/render/svg.c ui/render/table.c \
	ui/render/table.h ui/render/ticks.c \
	ui/view/acf.c ui/view/estimate_table.c ui/view/estimate_table.h ui/view/fit_report.c \
	ui/view/fit_report.h ui/view/loglog.c ui/view/meaning.c ui/view/ordinates.c \
	ui/view/ordinates.h ui/view/parts.c ui/view/parts.h ui/view/periodogram.c \
	ui/view/posterior.c ui/view/posterior.h ui/view/profile.c ui/view/rolling.c \
	ui/view/scaling.c ui/view/scene.h ui/view/series.c ui/view/sweep.c ui/view/trace.c \
	ui/view/trace.h ui/view/view.c ui/view/view.h \
	ui/command/calibrate.c ui/command/catalogue.c ui/command/catalogue.h ui/command/command.h \
	ui/command/complete.c ui/command/complete.h ui/command/data_path.c ui/command/diagnose.c \
	ui/command/editor.c ui/command/editor.h ui/command/estimate.c ui/command/execute.c \
	ui/command/export.c ui/command/help.c ui/command/invocation.c ui/command/journal.c \
	ui/command/journal.h ui/command/latest.c ui/command/latest.h ui/command/leave.c \
	ui/command/lesson.c ui/command/lesson.h ui/command/lesson_file.c ui/command/load.c \
	ui/command/load_datasets.c ui/command/load_datasets.h ui/command/load_report.c \
	ui/command/load_report.h ui/command/mc.c ui/command/merge.c ui/command/model.c \
	ui/command/output_file.c ui/command/output_file.h ui/command/parse.c ui/command/piped.c \
	ui/command/piped.h ui/command/plot.c ui/command/plot.h ui/command/replicate.c \
	ui/command/replicate.h ui/command/replicate_layout.c ui/command/replicate_report.c \
	ui/command/run.c ui/command/run.h ui/command/run_figure.c ui/command/run_figure.h \
	ui/command/run_plan.c ui/command/run_progress.c ui/command/run_report.c \
	ui/command/run_start.h ui/command/run_table.c ui/command/run_table.h ui/command/save.c \
	ui/command/script.c ui/command/script.h ui/command/set.c ui/command/settings.c \
	ui/command/settings.h ui/command/simulate.c ui/command/terminal.c ui/command/terminal.h \
	ui/command/test.c ui/command/transform.c ui/command/workspace.c ui/command/workspace.h \
	ui/repl/arguments.c ui/repl/arguments.h ui/repl/repl.c ui/repl/repl.h ui/repl/runner.c \
	ui/repl/runner.h ui/repl/watch.c ui/repl/watch.h \
	ui/tui/actions.c ui/tui/actions.h ui/tui/analysis.c ui/tui/analysis.h ui/tui/choices.c \
	ui/tui/choices.h ui/tui/display.c ui/tui/display.h ui/tui/explorer.c ui/tui/explorer.h \
	ui/tui/footer.c ui/tui/footer.h ui/tui/frame.c ui/tui/frame.h ui/tui/input.c \
	ui/tui/input.h ui/tui/keys.c ui/tui/keys.h ui/tui/knobs.c ui/tui/knobs.h ui/tui/monitor.c \
	ui/tui/monitor.h ui/tui/pager.c ui/tui/pager.h ui/tui/panel.c ui/tui/panel.h \
	ui/tui/picker.c ui/tui/picker.h ui/tui/prompt.c ui/tui/prompt.h ui/tui/stage.c \
	ui/tui/stage.h ui/tui/state.h ui/tui/worker.c ui/tui/worker.h

unit_tests_SOURCES = \
	tests/unit/test_coverage.c tests/unit/dense.c tests/unit/dense.h tests/unit/fixtures.c tests/unit/fixtures.h \
	tests/unit/main.c tests/unit/test_api.c tests/unit/test_atomic_file.c \
	tests/unit/test_bma.c tests/unit/test_bootstrap.c tests/unit/test_likelihood.c \
	tests/unit/test_methods.c tests/unit/test_numbers.c tests/unit/test_parse.c \
	tests/unit/test_plot.c tests/unit/test_render.c tests/unit/test_robustness.c \
	tests/unit/test_run_progress.c tests/unit/test_sheet.c tests/unit/test_simulate.c \
	tests/unit/test_spectral.c tests/unit/test_study.c tests/unit/test_tally.c \
	tests/unit/unit.h
