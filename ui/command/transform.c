#include "series/transform.h"

#include <stdlib.h>

#include "command/catalogue.h"
#include "command/load_report.h"
#include "command/workspace.h"
#include "render/memory.h"

static bool transform(workspace *work, const invocation *call, outcome *result)
{
    /* One more than any transform takes, so that it can say which are too many. */
    enum { MOST_WORDS = 4 };
    if (!work->scene.series)
        return lm_fail(&result->error, NO_SERIES);
    const char *words[MOST_WORDS];
    size_t count = 0;
    for (; count < MOST_WORDS && invocation_word(call, count); count++)
        words[count] = invocation_word(call, count);
    lm_remarks remarks = {0};
    lm_series *series = lm_transform(work->scene.series, words, count, &remarks, &result->error);
    if (!series)
        return false;
    char *lead = memory_format("%s after %s", series->name, series->chain);
    report_series(&result->report, lead, series, &remarks);
    free(lead);
    workspace_set_transformed(work, series);
    return true;
}

const command command_transform = {
    .name = "transform",
    .usage = "NAME [ARG]",
    .summary = "change the series: log, diff, returns, detrend and others",
    .help = "Makes a new series from the present one. The header shows the chain of transforms, "
            "and undo takes back the last.\n\n"
            "log, abs and square act on each value. diff [LAG] takes differences, and returns the "
            "differences of the logarithms.\n\n"
            "demean subtracts the mean, detrend [K] a fitted polynomial of degree K (1 by "
            "default), and deseason PERIOD the mean of each season. fracdiff D applies (1-L)^D to "
            "the series less its mean.\n\n"
            "range FROM TO keeps the rows between two dates, years or row numbers, both included; "
            "row:100 is a row even where 100 is a year of the series. aggregate K takes the means "
            "of blocks of K, and reverse turns the series round.",
    .example = "load dax; transform returns; transform abs",
    .takes = TAKES_WORDS,
    .word = lm_transform_name,
    .act = transform,
};
