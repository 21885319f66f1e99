/* What an estimate says, in words. */
#include <math.h>

#include "view/parts.h"

static const char *verdict(const lm_fit *fit)
{
    if (fit->status == LM_BOUND)
        return "on a bound of the search, so not to be trusted";
    if (fit->d <= -0.5)
        return "antipersistent, perhaps overdifferenced";
    if (fit->d >= 0.5 && fit->ci_low <= 1 && fit->ci_high >= 1)
        return "nonstationary, perhaps a unit root";
    if (fit->d >= 1)
        return "nonstationary, shocks never fade";
    if (fit->d >= 0.5)
        return "nonstationary, mean-reverting";
    if (isnan(fit->ci_low) ? fabs(fit->d) < 0.05 : fit->ci_low <= 0 && fit->ci_high >= 0)
        return "short memory is plausible";
    return fit->d < 0 ? "antipersistent" : "long memory, stationary";
}

static char *describe(const lm_fit *fit, const char *source, char *out, size_t size)
{
    if (fit->status == LM_FAILED)
        return lm_format(out, size, "no estimate: %s", fit->note);
    lm_format(out, size, "d = %.3f", round(1000 * fit->d) / 1000 + 0.0);
    /* An interval that does not come from the error says more than the error does. */
    const double departure = fabs(fit->ci_high - fit->d - LM_Z95 * fit->se) +
                             fabs(fit->d - fit->ci_low - LM_Z95 * fit->se);
    const int digits = fit->se < 0.01 ? 3 : 2;
    if (departure > 0.2 * fit->se)
        lm_append(out, size, " (%.*f to %.*f)", digits, fit->ci_low, digits, fit->ci_high);
    else if (isfinite(fit->se))
        lm_append(out, size, fit->se < 0.0005 ? " ± %.4f" : " ± %.3f", fit->se);
    lm_append(out, size, "%s: %s", source, verdict(fit));
    if (fit->status == LM_OK && fabs(fit->d) < 0.5)
        lm_append(out, size, " (H = %.2f)", fit->d + 0.5);
    return out;
}

char *view_meaning(const lm_method *method, const lm_fit *fit, char *out, size_t size)
{
    const lm_family family = method->estimator->family;
    const char *unit = family == LM_FAMILY_WAVELET ? "levels"
                       : family == LM_FAMILY_HURST ? "scales"
                                                   : "ordinates";
    char source[VIEW_TEXT] = "";
    if (fit->last > 0 && family != LM_FAMILY_PARAMETRIC && family != LM_FAMILY_BAYES)
        lm_format(source, sizeof source, " from %s %zu–%zu", unit, fit->first, fit->last);
    return describe(fit, source, out, size);
}

char *view_brief_meaning(const lm_fit *fit, char *out, size_t size)
{
    return describe(fit, "", out, size);
}
