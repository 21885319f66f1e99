/* An ARFIMA process, phi(L) (1-L)^d (x_t - mean) = theta(L) sd e_t, and its description as text. */
#ifndef LM_MODEL_PROCESS_H
#define LM_MODEL_PROCESS_H

#include "base/error.h"
#include "model/arma.h"
#include "model/noise.h"

enum { LM_MAX_SIMULATED = 50000000, LM_PROCESS_TEXT = 1024 };

typedef struct lm_process {
    size_t n;
    double d;
    lm_arma arma;
    lm_noise errors;
    double mean, sd;
    size_t type; /* 1, or 2 for zero before the start */
} lm_process;

/* n d ar ma errors mean sd type, then NULL. */
extern const char *const lm_process_keys[];

/* n=512 of standard Gaussian white noise. */
lm_process lm_process_default(void);
/* Refuses, and leaves the process as it was, a value that cannot be simulated. */
bool lm_process_set(lm_process *process, const char *key, const char *value, lm_error *error);
/* One key's value, in the one spelling that lm_process_set reads back. Returns `out`. */
char *lm_process_get(const lm_process *process, const char *key, char *out, size_t size);
/* "n=512 d=0.25 ar=0.4": n, d and the other keys that are not at their default. */
char *lm_process_format(const lm_process *process, char out[LM_PROCESS_TEXT]);

/* The spectral density, on the scale of the periodogram. */
double lm_process_spectrum(const lm_process *process, double lambda);
/* Autocovariances at lags 0 to count - 1. Fails for d >= 1/2. */
bool lm_process_autocovariances(const lm_process *process, double *gamma, size_t count,
                                lm_error *error);

#endif
