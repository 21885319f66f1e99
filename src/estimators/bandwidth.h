/* From the rule `m` to a band of ordinates. */
#ifndef LM_ESTIMATORS_BANDWIDTH_H
#define LM_ESTIMATORS_BANDWIDTH_H

#include "estimators/estimator.h"

/* A rule is capped at n/2; a plain number past it is an error. */
bool lm_bandwidth(lm_sample *sample, lm_rule rule, lm_family family, size_t *m, lm_error *error);

/* Sets m, first and last, or fails the fit if fewer than `least` ordinates remain. */
bool lm_fit_band(lm_sample *sample, const lm_options *options, lm_family family, size_t least,
                 lm_fit *fit);

#endif
