/* Lag-window estimates of the spectrum. */
#ifndef LM_SPECTRAL_LAG_WINDOW_H
#define LM_SPECTRAL_LAG_WINDOW_H

#include "spectral/sample.h"

/* Ends with NULL. A window is its place in this list. */
extern const char *const lm_window_names[];

/* w(k / lags) for k below `*count`; it is zero from there to n - 1. */
const double *lm_sample_lag_weights(lm_sample *sample, size_t window, size_t lags, size_t *count);
/* (c_0 + 2 sum w_k c_k cos k lambda_j) / 2 pi, indexed as the periodogram is. */
const double *lm_sample_smoothed(lm_sample *sample, size_t window, size_t lags);

#endif
