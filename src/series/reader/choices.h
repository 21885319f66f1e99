/* The options of `load`, checked. */
#ifndef LM_SERIES_READER_CHOICES_H
#define LM_SERIES_READER_CHOICES_H

#include "series/reader/moment.h"
#include "series/sheet.h"

typedef enum lm_missing { LM_DROP, LM_INTERPOLATE, LM_DROP_IF_FEW } lm_missing;
typedef enum lm_layout { LM_IN_COLUMNS, LM_IN_ROWS, LM_ANY_LAYOUT } lm_layout;

enum { LM_MAX_NA = 16 };

typedef struct lm_choices {
    const char *column, *time; /* or NULL */
    bool no_time;
    char separator, decimal; /* 0 to find out */
    size_t skip;
    bool skip_given;
    lm_missing missing;
    lm_date_order dates;
    lm_layout layout;
    char na_words[LM_NAME_SIZE]; /* parted by | */
    double na_codes[LM_MAX_NA];
    size_t na_count;
    bool guess_codes;
} lm_choices;

bool lm_choices_parse(const lm_reading *options, lm_choices *choices, lm_error *error);
/* Empty, a usual word such as NA, or one of na=. */
bool lm_is_missing(const lm_choices *choices, lm_cell cell);

#endif
