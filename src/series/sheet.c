/* Plain CSV with a header, an optional column of times, and one column of values. */
#include "series/sheet.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/text.h"

struct lm_sheet {
    lm_series *series;
    size_t position;
    atomic_size_t references;
};

static double read_time(const char *line, lm_time_kind *kind)
{
    char *end = NULL;
    const double year = lm_strtod(line, &end);
    if (*end != 'Q' && *end != '-')
        return year;
    *kind = *end == 'Q' ? LM_TIME_QUARTER : LM_TIME_MONTH;
    return year + (lm_strtod(end + 1, NULL) - 1) / (*end == 'Q' ? 4 : 12);
}

lm_sheet *lm_sheet_read(FILE *stream, const lm_reading *options, lm_error *error)
{
    enum { MOST = 1 << 21 };
    char line[LM_NAME_SIZE] = "";
    const char *comma = fgets(line, sizeof line, stream) ? strchr(line, ',') : NULL;
    lm_time_kind kind = strncasecmp(line, "year", 4) == 0 ? LM_TIME_YEAR : LM_TIME_INDEX;
    line[strcspn(line, "\r\n")] = '\0';
    const char *name = options && options->by_title ? options->title : comma ? comma + 1 : line;
    lm_series *series = lm_series_new(MOST, name, error);
    lm_store *times = lm_store_new(MOST);
    lm_sheet *sheet = malloc(sizeof *sheet);
    if (!series || !times || !sheet)
        abort();
    *sheet = (lm_sheet){.series = series, .position = comma ? 2 : 1, .references = 1};
    for (series->n = 0; series->n < MOST && fgets(line, sizeof line, stream); series->n++) {
        const char *cell = strchr(line, ',');
        times->data[series->n] = read_time(line, &kind);
        series->values[series->n] = lm_strtod(cell ? cell + 1 : line, NULL);
    }
    if (comma)
        lm_series_share_times(series, times, times->data, kind);
    lm_store_release(times);
    return sheet;
}

lm_sheet *lm_sheet_open(const char *path, const lm_reading *options, lm_error *error)
{
    FILE *stream = fopen(path, "rbe");
    if (!stream) {
        lm_error_set(error, "cannot open %s: %s", path, strerror(errno));
        return NULL;
    }
    lm_sheet *sheet = lm_sheet_read(stream, options, error);
    fclose(stream);
    return sheet;
}

lm_sheet *lm_sheet_retain(lm_sheet *sheet)
{
    if (sheet)
        atomic_fetch_add(&sheet->references, 1);
    return sheet;
}

void lm_sheet_release(lm_sheet *sheet)
{
    if (!sheet || atomic_fetch_sub(&sheet->references, 1) > 1)
        return;
    lm_series_release(sheet->series);
    free(sheet);
}

size_t lm_sheet_count(const lm_sheet *sheet)
{
    return sheet ? 1 : 0;
}

const char *lm_sheet_name(const lm_sheet *sheet, size_t column)
{
    return sheet[column].series->name;
}

size_t lm_sheet_position(const lm_sheet *sheet, size_t column)
{
    return sheet[column].position;
}

const double *lm_sheet_values(const lm_sheet *sheet, size_t column, size_t *count)
{
    *count = sheet[column].series->n;
    return sheet[column].series->values;
}

lm_series *lm_sheet_series(const lm_sheet *sheet, size_t column, lm_error *error)
{
    if (sheet[column].series->n > 0)
        return lm_series_retain(sheet[column].series);
    lm_error_set(error, "the file has no numbers");
    return NULL;
}

bool lm_sheet_find(const lm_sheet *sheet, const char *wanted, size_t *column, lm_error *error)
{
    *column = 0;
    return !wanted || strcasecmp(wanted, sheet->series->name) == 0 ||
           lm_fail(error, "no column is named %s", wanted);
}
