/* The coordinates in which ARFIMA models are searched: d, then the partial autocorrelations of the
   AR and of the MA polynomial. A box in them keeps the model stationary and invertible. */
#ifndef LM_ESTIMATORS_COORDINATES_H
#define LM_ESTIMATORS_COORDINATES_H

#include "base/minimise.h"
#include "estimators/estimator.h"

/* How far the box stays from a value at which a likelihood ends. */
#define LM_MARGIN 1e-4

/* With d held at 0. */
lm_surface lm_arma_surface(size_t p, size_t q, const lm_sample *sample);
lm_arma lm_arma_at(const double *x, size_t p, size_t q);

bool lm_on_bound(const lm_surface *surface, const double *x, size_t variable);
/* Sets the fit's ARMA terms, their errors and, if d was free, its error, from a minimum of minus
   the log-likelihood over n. Notes roots on the circle and a search that did not settle. */
void lm_fit_from_minimum(const lm_surface *surface, const lm_minimum *minimum, size_t p, size_t q,
                         lm_fit *fit);

#endif
