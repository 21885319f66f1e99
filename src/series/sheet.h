/* A data file once read: its numeric columns and their times. It never changes, so threads share
   it by reference. */
#ifndef LM_SERIES_SHEET_H
#define LM_SERIES_SHEET_H

#include <stdio.h>

#include "series/series.h"

typedef struct lm_sheet lm_sheet;

/* The options of `load`, as typed. NULL leaves one to be worked out from the file. */
typedef struct lm_reading {
    const char *column; /* needed here so that a column which looks like time is kept as data */
    const char *missing, *na, *sep, *decimal, *skip, *header, *time, *dates;
    const char *title; /* names the series of a file that has no header */
    bool by_title;     /* ... and of one that has, if it holds a single series */
    const atomic_bool *interrupted;
} lm_reading;

/* `options` may be NULL. */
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
/* The column as a series, its missing values dealt with. */
lm_series *lm_sheet_series(const lm_sheet *sheet, size_t column, lm_error *error);
/* By name, in any letter case, or by position; NULL finds the only column. */
bool lm_sheet_find(const lm_sheet *sheet, const char *wanted, size_t *column, lm_error *error);

#endif
