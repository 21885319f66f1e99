/* A data file once read: its numeric columns and their times. It never changes, so threads share
   it by reference. */
#ifndef LM_SERIES_SHEET_H
#define LM_SERIES_SHEET_H

#include "series/series.h"

typedef struct lm_sheet lm_sheet;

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

#endif
