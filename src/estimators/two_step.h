/* ARMA terms by least squares once d is known, and Hosking's (1981) iteration. */
#ifndef LM_ESTIMATORS_TWO_STEP_H
#define LM_ESTIMATORS_TWO_STEP_H

#include "estimators/coordinates.h"
#include "estimators/details.h"

/* Fits ARMA(p,q) to the sample differenced by d and demeaned, zero before the start. The minimum is
   that of half the log of the residual variance. False if cancelled or out of memory. */
bool lm_arma_given_d(lm_sample *sample, double d, size_t p, size_t q, lm_minimum *minimum);

/* Completes a fit that has its d. `path` may be NULL. */
bool lm_second_step(const lm_method *method, lm_sample *sample, lm_fit *fit, lm_details *path);

#endif
