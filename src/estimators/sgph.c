/* The regression on a lag-window estimate of the spectrum. */
#include "estimators/sgph.h"

#include <math.h>
#include <string.h>

#include "base/vector.h"
#include "estimators/bandwidth.h"
#include "estimators/regression.h"
#include "spectral/lag_window.h"

bool lm_window_lags(const lm_options *options, size_t n, size_t *lags, lm_error *error)
{
    const size_t asked = lm_rule_count(options->lags, n);
    if (options->lags.kind == LM_RULE_COUNT && asked >= n)
        return lm_fail(error, "lags=%zu is past the last lag; set lags to %zu or less", asked,
                       n - 1);
    *lags = lm_max(lm_min(asked, n - 1), 2);
    return true;
}

static bool applies(const lm_options *options, size_t n, lm_error *error)
{
    size_t lags = 0;
    return lm_band_applies(options, n, error) && lm_window_lags(options, n, &lags, error);
}

/* The smoothed ordinates are correlated, which the textbook error ignores. With a_j the weights of
   the slope, the variance is (4/n) sum_k (1 - k/n) w_k^2 (sum_j a_j cos k lambda_j)^2. */
static double slope_error(lm_sample *sample, size_t window, size_t lags, const lm_design *design,
                          const lm_fit *fit, double *work)
{
    const size_t n = fit->n;
    size_t count = 0;
    const double *weights = lm_sample_lag_weights(sample, window, lags, &count);
    memset(work, 0, n * sizeof *work);
    memcpy(work + fit->first, design->centred, (fit->last + 1 - fit->first) * sizeof *work);
    const double *cosine_sums = lm_sample_transform(sample, lm_sample_fft(sample), work);
    if (!cosine_sums)
        return NAN;
    double sum = 0;
    for (size_t k = 1; k < count; k++) {
        const double term = weights[k] * cosine_sums[2 * lm_min(k, n - k)];
        sum += (double)(n - k) * term * term;
    }
    return 2 * sqrt(sum) / ((double)n * design->sxx);
}

/* Unless ordinates were dropped, the error depends on the options alone. */
typedef struct known_errors {
    size_t next;
    struct known_error {
        size_t key[4];
        double se;
    } entries[32];
} known_errors;

static double remembered_error(lm_sample *sample, size_t window, size_t lags,
                               const lm_design *design, const lm_fit *fit, double *work)
{
    static const lm_slot_kind kind = {sizeof(known_errors), NULL};
    known_errors *known = design->dropped ? NULL : lm_sample_slot(sample, &kind);
    struct known_error wanted = {.key = {window, lags, fit->first, fit->last}};
    for (size_t i = 0; known && i < LM_COUNT(known->entries); i++)
        if (memcmp(known->entries[i].key, wanted.key, sizeof wanted.key) == 0)
            return known->entries[i].se;
    wanted.se = slope_error(sample, window, lags, design, fit, work);
    if (known && !isnan(wanted.se))
        known->entries[known->next++ % LM_COUNT(known->entries)] = wanted;
    return wanted.se;
}

static bool estimate(lm_sample *sample, const lm_options *options, lm_fit *fit)
{
    size_t lags = 0;
    lm_design design = {0};
    if (!lm_fit_band(sample, options, LM_FAMILY_REGRESSION, LM_FEWEST_ORDINATES, fit))
        return false;
    lm_window_lags(options, fit->n, &lags, NULL);
    const double *smoothed = lm_sample_smoothed(sample, options->window, lags);
    double *work = lm_sample_take(sample, fit->n + 2);
    if (!smoothed || !work)
        return lm_fit_no_memory(fit);
    lm_log(smoothed + fit->first, fit->last + 1 - fit->first, work + fit->first);
    if (!lm_regress_spectrum(sample, smoothed, work, &design, fit))
        return false;
    fit->se = remembered_error(sample, options->window, lags, &design, fit, work);
    if (isnan(fit->se))
        return lm_fit_no_memory(fit);
    /* The window then averages over the whole band, and flattens the slope with it. */
    if (lags * fit->m < 2 * fit->n)
        lm_fit_note(fit,
                    "with %zu lags the window is as wide as the band, which pulls d to 0: raise "
                    "lags or m",
                    lags);
    return true;
}

const lm_estimator lm_estimator_sgph = {
    .name = "sgph",
    .title = "smoothed-periodogram regression",
    .idea = "The regression of gph on a lag-window estimate of the spectrum. Smoothing lowers the "
            "variance, and blunts the peak at zero, so the estimate runs low. The standard error "
            "allows for the correlation between smoothed ordinates.",
    .range = "-0.5 < d <= 1; the interval holds to 0.5",
    .citation = "Reisen (1994)",
    .family = LM_FAMILY_REGRESSION,
    .options = LM_BAND_OPTIONS | LM_BIT(LM_OPT_WINDOW) | LM_BIT(LM_OPT_LAGS),
    .applies = applies,
    .estimate = estimate,
};
