#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "command/workspace.h"
#include "render/memory.h"

static bool load(workspace *work, const invocation *call, outcome *result)
{
    const char *source = invocation_word(call, 0);
    if (!source)
        return lm_fail(&result->error, "load needs a file or a bundled series; try load nile");
    char *relative = memory_format("series/%s.csv", source);
    char *bundled = data_path(relative);
    const lm_reading options = {.title = source, .by_title = access(bundled, R_OK) == 0};
    lm_sheet *sheet = strcmp(source, "-") == 0 ? lm_sheet_read(stdin, &options, &result->error)
                                               : lm_sheet_open(options.by_title ? bundled : source,
                                                               &options, &result->error);
    free(relative);
    free(bundled);
    lm_series *series = sheet ? lm_sheet_series(sheet, 0, &result->error) : NULL;
    if (!series) {
        lm_sheet_release(sheet);
        return false;
    }
    report_text(&result->report, BLOCK_CONFIRMATION, "loaded %s: n=%zu", series->name, series->n);
    workspace_set_series(work, series, sheet);
    return true;
}

const command command_load = {
    .name = "load",
    .usage = "SOURCE [column=]",
    .summary = "read a file or a bundled series",
    .help = "Reads a series from a text file, from standard input (-) or by its bundled name.",
    .example = "load nile",
    .keys = (const char *const[]){"column", NULL},
    .takes = TAKES_PATHS,
    .act = load,
};
