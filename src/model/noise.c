#include "model/noise.h"

#include <gsl/gsl_randist.h>
#include <math.h>
#include <string.h>

#include "base/spec.h"
#include "base/text.h"
#include "base/vector.h"

/* In the order of lm_noise_kind. */
static const char *const NOISE_NAMES[] = {"normal", "t", "uniform", "exponential", "garch", NULL};

static double persistence(const lm_noise *noise)
{
    return lm_sum(noise->alpha, noise->alphas) + lm_sum(noise->beta, noise->betas);
}

static bool set_parameter(lm_noise *noise, const char *key, const char *value, lm_error *error)
{
    if (noise->kind == LM_NOISE_T) {
        if (strcmp(key, "df") == 0)
            return lm_parse_number(key, value, &noise->df, error);
        return lm_fail(error, "t errors have no option %s; write t(df=5)", key);
    }
    if (noise->kind != LM_NOISE_GARCH)
        return lm_fail(error, "%s errors have no options; use mean= and sd= for level and scale",
                       NOISE_NAMES[noise->kind]);
    if (strcmp(key, "omega") == 0)
        return lm_parse_number(key, value, &noise->omega, error);
    if (strcmp(key, "alpha") == 0)
        return lm_spec_numbers(key, value, noise->alpha, LM_MAX_GARCH, &noise->alphas, error);
    if (strcmp(key, "beta") == 0)
        return lm_spec_numbers(key, value, noise->beta, LM_MAX_GARCH, &noise->betas, error);
    return lm_fail(error, "garch errors have no option %s; use omega, alpha and beta", key);
}

static bool check_garch(const lm_noise *noise, lm_error *error)
{
    if (noise->alphas == 0)
        return lm_fail(error, "garch errors need an alpha above 0; write garch(omega=1,alpha=0.2)");
    bool negative = false;
    for (size_t i = 0; i < LM_MAX_GARCH; i++)
        negative = negative || noise->alpha[i] < 0 || noise->beta[i] < 0;
    if (negative || !(noise->omega >= 1e-100 && noise->omega <= 1e100))
        return lm_fail(error, "these garch errors have no positive variance; give omega from "
                              "1e-100 to 1e100, and no alpha or beta below 0");
    if (persistence(noise) > 1 - 1e-12)
        return lm_fail(error,
                       "alpha and beta sum to %g, so the garch errors have no finite variance; "
                       "keep the sum below 1",
                       persistence(noise));
    return true;
}

bool lm_noise_parse(const char *text, lm_noise *noise, lm_error *error)
{
    lm_spec spec;
    size_t kind = LM_NOISE_GARCH;
    if (!lm_spec_parse(text, &spec, error))
        return false;
    if (strcmp(spec.name, "arch") != 0 &&
        !lm_parse_choice("errors", spec.name, NOISE_NAMES, &kind, error))
        return false;
    lm_noise read = {.kind = (lm_noise_kind)kind, .omega = 1};
    for (size_t i = 0; i < spec.count; i++)
        if (!set_parameter(&read, spec.keys[i], spec.values[i], error))
            return false;
    if (kind == LM_NOISE_T && !(read.df > 2 && read.df <= 1e9))
        return lm_fail(error, "t errors need df above 2 to have a variance; write t(df=5)");
    if (kind == LM_NOISE_GARCH && !check_garch(&read, error))
        return false;
    *noise = read;
    return true;
}

char *lm_noise_format(const lm_noise *noise, char *out, size_t size)
{
    char text[2 * LM_SPEC_SIZE];
    lm_format(out, size, "%s", NOISE_NAMES[noise->kind]);
    if (noise->kind == LM_NOISE_T)
        return lm_append(out, size, "(df=%s)", lm_format_exact(text, noise->df));
    if (noise->kind != LM_NOISE_GARCH)
        return out;
    lm_append(out, size, "(omega=%s", lm_format_exact(text, noise->omega));
    lm_append(out, size, ",alpha=%s",
              lm_spec_format_numbers(text, sizeof text, noise->alpha, noise->alphas));
    if (noise->betas > 0)
        lm_append(out, size, ",beta=%s",
                  lm_spec_format_numbers(text, sizeof text, noise->beta, noise->betas));
    return lm_append(out, size, ")");
}

double lm_noise_variance(const lm_noise *noise)
{
    return noise->kind == LM_NOISE_GARCH ? noise->omega / (1 - persistence(noise)) : 1;
}

/* The latest squared errors and variances, in rings. */
typedef struct garch_past {
    double squares[LM_MAX_GARCH], variances[LM_MAX_GARCH];
    size_t now;
} garch_past;

/* h_t = omega + sum alpha_i e^2_(t-i) + sum beta_j h_(t-j). */
static void draw_garch(const lm_noise *noise, garch_past *past, lm_random *random, double *values,
                       size_t count)
{
    lm_random_normals(random, values, count);
    for (size_t t = 0; t < count; t++) {
        double variance = noise->omega;
        for (size_t i = 0; i < noise->alphas; i++)
            variance += noise->alpha[i] * past->squares[(past->now - i) % LM_MAX_GARCH];
        for (size_t j = 0; j < noise->betas; j++)
            variance += noise->beta[j] * past->variances[(past->now - j) % LM_MAX_GARCH];
        past->now++;
        past->squares[past->now % LM_MAX_GARCH] = variance * (values[t] * values[t]);
        past->variances[past->now % LM_MAX_GARCH] = variance;
        values[t] *= sqrt(variance);
    }
}

static void draw_burnt_in_garch(const lm_noise *noise, lm_random *random, double *values,
                                size_t count)
{
    enum { BLOCK = 128, MOST_BLOCKS = 8192 };
    garch_past past = {.now = LM_MAX_GARCH};
    const double variance = lm_noise_variance(noise);
    for (size_t i = 0; i < LM_MAX_GARCH; i++)
        past.squares[i] = past.variances[i] = variance;
    /* The start fades by the persistence at least once in every `order` steps. */
    const double order = (double)lm_max(noise->alphas, noise->betas);
    const double steps = 20 * order / (1 - persistence(noise));
    double burnt[BLOCK];
    for (size_t block = 0; block < MOST_BLOCKS && (double)(block * BLOCK) < steps; block++)
        draw_garch(noise, &past, random, burnt, BLOCK);
    draw_garch(noise, &past, random, values, count);
}

static double draw_independent(const lm_noise *noise, const gsl_rng *source)
{
    if (noise->kind == LM_NOISE_T)
        return gsl_ran_tdist(source, noise->df) * sqrt((noise->df - 2) / noise->df);
    if (noise->kind == LM_NOISE_UNIFORM)
        return gsl_ran_flat(source, -sqrt(3), sqrt(3));
    return gsl_ran_exponential(source, 1) - 1;
}

void lm_noise_draw(const lm_noise *noise, lm_random *random, double *values, size_t count)
{
    if (noise->kind == LM_NOISE_NORMAL) {
        lm_random_normals(random, values, count);
    } else if (noise->kind == LM_NOISE_GARCH) {
        draw_burnt_in_garch(noise, random, values, count);
    } else {
        const gsl_rng source = lm_random_gsl(random);
        for (size_t t = 0; t < count; t++)
            values[t] = draw_independent(noise, &source);
    }
}
