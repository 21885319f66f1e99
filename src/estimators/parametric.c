/* The four parametric estimators of ARFIMA(p,d,q). */
#include "estimators/parametric.h"

#include <math.h>
#include <stdlib.h>

#include "base/vector.h"
#include "estimators/degenerate.h"
#include "estimators/search.h"

static double loglik_in_units(const lm_sample *sample, double loglik)
{
    return loglik - (double)lm_sample_length(sample) * log(lm_sample_scale(sample));
}

static void judge_d(const lm_search *search, double d, const lm_options *options, lm_fit *fit)
{
    const double hi = search->surface.hi[0];
    const bool ends_at_half = search->likelihood->stationary && hi >= 0.5 - LM_MARGIN;
    /* The variance of the process has a pole at 1/2, which holds the exact estimate just short of
       it whatever the data. Within one standard error, it is the pole and not the data that stops
       d. */
    if (ends_at_half && (d >= hi || 0.5 - d < fmin(fit->se, 0.1))) {
        fit->d = d;
        fit->status = LM_BOUND;
        lm_fit_note(fit, "d is held at the limit of 0.5: difference the series, or use cml");
        return;
    }
    lm_fit_within(fit, d, search->surface.lo[0], hi, options);
    if (ends_at_half && d + LM_Z95 * fit->se > 0.5)
        lm_fit_note(fit, "the interval passes 0.5, the limit of this method: compare cml");
}

static void report_peak(const lm_search *search, const lm_peak *peak, const lm_options *options,
                        lm_fit *fit)
{
    const double scale = lm_sample_scale(search->sample);
    lm_fit_from_minimum(&search->surface, &peak->minimum, search->p, search->q, fit);
    judge_d(search, peak->minimum.x[0], options, fit);
    if (fit->status == LM_OK && search->p > 0 && lm_sum(fit->arma.ar, search->p) > 0.95)
        lm_fit_note(fit, "an AR root near 1 may be standing in for a larger d: compare felw");
    fit->first = 1;
    fit->last = fit->n / 2;
    fit->mean = lm_sample_mean(search->sample) + scale * peak->value.mean;
    fit->mean_se = scale * sqrt(peak->value.sigma2 * peak->value.mean_variance);
    fit->sigma2 = peak->value.sigma2 * scale * scale;
    fit->sigma2_se = fit->sigma2 * sqrt(2 / (double)fit->n);
    fit->loglik = loglik_in_units(search->sample, peak->value.loglik);
}

static int highest_first(const void *a, const void *b)
{
    const double first = ((const lm_peak *)a)->minimum.value;
    const double second = ((const lm_peak *)b)->minimum.value;
    return (first > second) - (first < second);
}

/* Highest first; or, if not `all`, the local one alone. Returns their count, or 0. */
static size_t find_peaks(lm_search *search, bool all, lm_peak *peaks, lm_fit *fit)
{
    size_t count = lm_search_local(search, peaks);
    if (count > 0 && all)
        count = lm_search_others(search, peaks);
    if (lm_sample_cancelled(search->sample))
        return lm_fit_cancelled(fit);
    if (count == 0)
        return lm_fit_fail(fit, "the likelihood cannot be computed for this model; lower p or q");
    qsort(peaks, count, sizeof *peaks, highest_first);
    return count;
}

static bool estimate(const lm_likelihood *likelihood, lm_sample *sample, const lm_options *options,
                     lm_fit *fit)
{
    lm_search search;
    lm_peak peaks[LM_MAX_MODES];
    if (!lm_search_open(&search, sample, likelihood, options, fit) ||
        !find_peaks(&search, options->modes == LM_MODES_BEST, peaks, fit))
        return false;
    report_peak(&search, peaks, options, fit);
    return true;
}

/* What the method maximises, shifted to equal the log-likelihood at `anchor`. Only for mpl are the
   two not the same thing. */
static double height(const lm_search *search, const lm_peak *peak, const lm_peak *anchor)
{
    return loglik_in_units(search->sample, anchor->value.loglik) +
           (anchor->value.objective - peak->value.objective);
}

static void list_modes(const lm_search *search, const lm_peak *peaks, size_t count,
                       lm_details *details)
{
    const lm_peak *reported = peaks;
    for (const lm_peak *peak = peaks; peak < peaks + count; peak++)
        if (peak->minimum.x[0] == details->fit.d &&
            loglik_in_units(search->sample, peak->value.loglik) == details->fit.loglik)
            reported = peak;
    for (const lm_peak *peak = peaks; peak < peaks + count; peak++) {
        lm_mode *mode = &details->modes[details->mode_count++];
        *mode = (lm_mode){.d = peak->minimum.x[0],
                          .loglik = height(search, peak, reported),
                          .arma = lm_arma_at(peak->minimum.x, search->p, search->q),
                          .reported = peak == reported};
        for (size_t i = 0; i < search->surface.size; i++)
            mode->on_bound = mode->on_bound || lm_on_bound(&search->surface, peak->minimum.x, i);
    }
}

bool lm_parametric_modes(const lm_method *method, lm_sample *sample, lm_details *details)
{
    const lm_fit *fit = &details->fit;
    if (fit->arma.p + fit->arma.q == 0) {
        details->modes[details->mode_count++] = (lm_mode){.d = fit->d,
                                                          .loglik = fit->loglik,
                                                          .on_bound = fit->status == LM_BOUND,
                                                          .reported = true};
        return true;
    }
    const size_t mark = lm_sample_scratch(sample)->used;
    lm_search search;
    lm_peak peaks[LM_MAX_MODES];
    size_t count = 0;
    if (lm_search_open(&search, sample, method->estimator->likelihood, &method->options,
                       &details->fit))
        count = find_peaks(&search, true, peaks, &details->fit);
    list_modes(&search, peaks, count, details);
    lm_scratch_rewind(lm_sample_scratch(sample), mark);
    return count > 0;
}

/* Outwards from the estimate, so that each d starts from the ARMA terms of its neighbour. */
static void trace_profile(lm_search *search, const lm_peak *top, size_t count, const double *d,
                          double *loglik)
{
    size_t above = 0;
    while (above < count && d[above] < top->minimum.x[0])
        above++;
    lm_peak peak = *top;
    for (size_t step = 0; step < count && !lm_sample_cancelled(search->sample); step++) {
        const size_t i = step < above ? above - 1 - step : step;
        if (step == above)
            peak = *top;
        loglik[i] = lm_search_at(search, d[i], &peak) ? height(search, &peak, top) : (double)NAN;
    }
}

bool lm_method_profile(const lm_method *method, lm_sample *sample, size_t count, double *d,
                       double *loglik, lm_error *error)
{
    if (!method->estimator->likelihood)
        return lm_fail(error, "%s has no likelihood; choose eml, mpl, cml or fml", method->label);
    if (!lm_method_applies(method, lm_sample_length(sample), error))
        return false;
    const size_t mark = lm_sample_scratch(sample)->used;
    lm_fit fit = lm_fit_blank(lm_sample_length(sample));
    lm_search search;
    lm_peak top[LM_MAX_MODES];
    const bool found =
        lm_check_random(sample, &fit) &&
        lm_search_open(&search, sample, method->estimator->likelihood, &method->options, &fit) &&
        find_peaks(&search, method->options.modes == LM_MODES_BEST, top, &fit);
    if (found) {
        const double lo = search.surface.lo[0];
        const double step = (search.surface.hi[0] - lo) / (double)lm_max(count - 1, 1);
        for (size_t i = 0; i < count; i++)
            d[i] = lo + step * (double)i;
        trace_profile(&search, top, count, d, loglik);
    }
    lm_scratch_rewind(lm_sample_scratch(sample), mark);
    if (lm_sample_cancelled(sample))
        return lm_fail(error, "cancelled");
    return found || lm_fail(error, "%s", fit.note);
}

#define PARAMETRIC_ESTIMATOR(id, model, ...)                                                       \
    static bool estimate_##id(lm_sample *sample, const lm_options *options, lm_fit *fit)           \
    {                                                                                              \
        return estimate(&(model), sample, options, fit);                                           \
    }                                                                                              \
    const lm_estimator lm_estimator_##id = {.name = #id,                                           \
                                            .family = LM_FAMILY_PARAMETRIC,                        \
                                            .is_costly = true,                                     \
                                            .options = LM_BIT(LM_OPT_P) | LM_BIT(LM_OPT_Q) |       \
                                                       LM_BIT(LM_OPT_LO) | LM_BIT(LM_OPT_HI) |     \
                                                       LM_BIT(LM_OPT_MODES),                       \
                                            .estimate = estimate_##id,                             \
                                            .likelihood = &(model),                                \
                                            __VA_ARGS__}

PARAMETRIC_ESTIMATOR(eml, lm_exact_likelihood, .title = "exact maximum likelihood",
                     .range = "-1 < d < 0.5", .citation = "Sowell (1992)",
                     .idea =
                         "Maximises the exact Gaussian likelihood of ARFIMA(p,d,q), with the mean "
                         "by generalised least squares. "
                         "With the right orders nothing is more precise; with too few, the "
                         "short-run dynamics go into d. "
                         "Estimating the mean pulls d down in short series, which mpl corrects.");

PARAMETRIC_ESTIMATOR(mpl, lm_modified_likelihood, .title = "modified profile likelihood",
                     .range = "-1 < d < 0.5",
                     .citation = "An and Bloomfield (1993), after Cox and Reid (1987)",
                     .idea = "The exact likelihood of ARFIMA(p,d,q), adjusted for the estimated "
                             "mean, which removes most of the bias of eml. "
                             "Like every parametric fit it trusts the orders: with p=0 and q=0, "
                             "any short-run dynamics go into d.");

PARAMETRIC_ESTIMATOR(
    cml, lm_conditional_likelihood, .title = "conditional maximum likelihood",
    .range = "-0.5 < d <= 2.2", .citation = "Beran (1995)",
    .idea = "Minimises the sum of the squared residuals of ARFIMA(p,d,q), taking the series to sit "
            "at its mean before the first value. "
            "It needs no stationarity, so it is the parametric fit for d near or past 0.5.");

PARAMETRIC_ESTIMATOR(
    fml, lm_whittle_likelihood, .title = "frequency-domain maximum likelihood",
    .range = "-0.5 < d <= 1; past 1 the estimate stays near 1",
    .citation = "Whittle (1953); Fox and Taqqu (1986)",
    .idea = "Fits the spectrum of ARFIMA(p,d,q) to the whole periodogram by Whittle's likelihood. "
            "It is much quicker than the exact fit, agrees with it in long series, and does not "
            "depend on the mean.");
