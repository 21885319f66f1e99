/* The stages of lm_method_run, for the code that builds on them. */
#ifndef LM_ESTIMATORS_RUN_H
#define LM_ESTIMATORS_RUN_H

#include "estimators/details.h"

/* The estimator alone, on a blank fit and a sample to which the method applies. */
bool lm_estimate_d(const lm_method *method, lm_sample *sample, lm_fit *fit);
/* The normal interval about d. */
void lm_fit_interval(lm_fit *fit);
/* lm_method_run, which also notes the steps of Hosking's iteration if `path` is not NULL. */
void lm_method_trace(const lm_method *method, lm_sample *sample, lm_fit *fit, lm_details *path);

#endif
