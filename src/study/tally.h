/* The errors of one parameter's estimates. They are summed as integers, so a tally is the same
   in whatever order and groups they were added. */
#ifndef LM_STUDY_TALLY_H
#define LM_STUDY_TALLY_H

#include <stdbool.h>

#include "study/histogram.h"

/* No digit of a sum overflows within LM_MAX_REPS errors below LM_MAX_ERROR. */
enum { LM_MAX_REPS = 1000000000, LM_MAX_ERROR = 1000000000, LM_POWERS = 4, LM_DIGITS = 7 };

/* Starts as {0}. */
typedef struct lm_tally {
    /* The sums of the first four powers, in base 2^32 from 2^96 down to 2^-96, never carried. */
    int64_t sums[LM_POWERS][LM_DIGITS];
    uint64_t intervals, covered;
    lm_histogram errors;
} lm_tally;

/* An estimate without an interval has NaN for its ends. */
void lm_tally_add(lm_tally *tally, double truth, double estimate, double low, double high);
void lm_tally_merge(lm_tally *tally, const lm_tally *other);

typedef enum lm_statistic {
    LM_MEAN,
    LM_BIAS,
    LM_SD,
    LM_RMSE,
    LM_MSE,
    LM_COVERAGE,
    LM_STATISTIC_COUNT
} lm_statistic;

/* Ends with NULL. */
extern const char *const lm_statistic_names[];

/* NaN where there are too few estimates. */
typedef struct lm_summary {
    double value[LM_STATISTIC_COUNT];
    /* By the delta method: the Monte Carlo error of a value is its spread over sqrt(count). */
    double spread[LM_STATISTIC_COUNT];
    double count;
} lm_summary;

lm_summary lm_tally_summary(const lm_tally *tally, double truth);

#endif
