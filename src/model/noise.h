/* The errors that drive a process. */
#ifndef LM_MODEL_NOISE_H
#define LM_MODEL_NOISE_H

#include "base/error.h"
#include "base/random.h"

enum { LM_MAX_GARCH = 64 };

typedef enum lm_noise_kind {
    LM_NOISE_NORMAL,
    LM_NOISE_T,
    LM_NOISE_UNIFORM,
    LM_NOISE_EXPONENTIAL,
    LM_NOISE_GARCH
} lm_noise_kind;

typedef struct lm_noise {
    lm_noise_kind kind;
    double df;
    double omega, alpha[LM_MAX_GARCH], beta[LM_MAX_GARCH];
    size_t alphas, betas;
} lm_noise;

/* "normal", "t(df=5)", "garch(omega=1,alpha=[0.2,0.1],beta=0.5)"; and back. */
bool lm_noise_parse(const char *text, lm_noise *noise, lm_error *error);
char *lm_noise_format(const lm_noise *noise, char *out, size_t size);

/* 1, but for GARCH errors. */
double lm_noise_variance(const lm_noise *noise);
void lm_noise_draw(const lm_noise *noise, lm_random *random, double *values, size_t count);

#endif
