/* One fit in full: its modes, iterations and residual checks. */
#ifndef LM_ESTIMATORS_DETAILS_H
#define LM_ESTIMATORS_DETAILS_H

#include "estimators/estimator.h"

enum { LM_MAX_MODES = 8, LM_RESIDUAL_LAGS = 40 };

typedef struct lm_mode {
    double d, loglik;
    lm_arma arma;
    bool on_bound;
    bool reported; /* the one that the fit gives */
} lm_mode;

typedef struct lm_ljung_box {
    double statistic, p_value;
    size_t lags, degrees; /* lags is 0 if the series is too short for the check */
} lm_ljung_box;

typedef struct lm_details {
    lm_fit fit;
    double aic, bic; /* NaN without a likelihood */
    size_t mode_count;
    lm_mode modes[LM_MAX_MODES]; /* highest first */
    size_t step_count;           /* Hosking's iteration: step 0 is the two-step estimate */
    struct lm_step {
        double d;
        lm_arma arma;
    } steps[LM_MAX_ITERATIONS + 1];
    bool converged;
    lm_ljung_box residuals, squares;
    size_t acf_count;
    double residual_acf[LM_RESIDUAL_LAGS]; /* from lag 1 */
} lm_details;

/* Any method will do. Returns false when the fit failed; its note says why. */
bool lm_method_details(const lm_method *method, lm_sample *sample, lm_details *details);

/* Akaike's and Schwarz's criteria of a parametric fit. */
double lm_fit_aic(const lm_fit *fit);
double lm_fit_bic(const lm_fit *fit);

/* The log-likelihood of a parametric method at `count` evenly spaced `d` across its range, with
   the ARMA terms maximised out. NaN where it cannot be computed. For mpl, here and in the modes, it
   is the modified likelihood, shifted to equal the plain one at the estimate. */
bool lm_method_profile(const lm_method *method, lm_sample *sample, size_t count, double *d,
                       double *loglik, lm_error *error);

#endif
