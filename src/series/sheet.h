/* A data file once read: its numeric columns and their times. It never changes, so threads share
   it by reference. */
#ifndef LM_SERIES_SHEET_H
#define LM_SERIES_SHEET_H

#include <stdio.h>

#include "series/remarks.h"
#include "series/series.h"

/* A file past any of these is refused. The values are those of all its numeric columns. */
enum {
    LM_MAX_FILE_ROWS = 50000000,
    LM_MAX_FILE_VALUES = 100000000,
    LM_MAX_FILE_COLUMNS = 20000,
    LM_MAX_LINE = 4 << 20,
    LM_MAX_IDLE_LINES = 1000000, /* in a row, without data */
    LM_MAX_GIGABYTES = 4
};

typedef struct lm_sheet lm_sheet;

/* The options of `load`, as typed. NULL leaves one to be worked out from the file. */
typedef struct lm_reading {
    const char *column; /* it tells that the file is in columns, and that this one is data */
    const char *missing, *na, *sep, *decimal, *skip, *time, *dates, *layout;
    const char *title; /* names the series of a file that has no header */
    bool by_title;     /* ... and of one that has, if it holds a single series */
    const atomic_bool *interrupted;
} lm_reading;

/* `options` may be NULL. The error does not name the file. */
lm_sheet *lm_sheet_open(const char *path, const lm_reading *options, lm_error *error);
lm_sheet *lm_sheet_read(FILE *stream, const lm_reading *options, lm_error *error);
/* Both accept NULL. */
lm_sheet *lm_sheet_retain(lm_sheet *sheet);
void lm_sheet_release(lm_sheet *sheet);

size_t lm_sheet_count(const lm_sheet *sheet);
const char *lm_sheet_name(const lm_sheet *sheet, size_t column);
/* The column's place in the file, from 1: the number that `column=` and `use` take. */
size_t lm_sheet_position(const lm_sheet *sheet, size_t column);
/* The column in time order, NaN where a value is missing. */
const double *lm_sheet_values(const lm_sheet *sheet, size_t column, size_t *count);
/* One for each value of a column, or NULL. */
const double *lm_sheet_times(const lm_sheet *sheet, lm_time_kind *kind);
/* The line of the file that holds one of those values, or 0 if that is not known. */
size_t lm_sheet_line(const lm_sheet *sheet, size_t row);
/* The column as a series, its missing values dealt with. */
lm_series *lm_sheet_series(const lm_sheet *sheet, size_t column, lm_error *error);
/* The same, with all that there is to say about the file and the column. */
lm_series *lm_sheet_take(const lm_sheet *sheet, size_t column, lm_remarks *remarks,
                         lm_error *error);
/* By name, in any letter case, or by position; NULL finds the only column that varies. */
bool lm_sheet_find(const lm_sheet *sheet, const char *wanted, size_t *column, lm_error *error);

#endif
