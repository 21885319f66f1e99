#include "estimators/auto_bandwidth.h"

#include <math.h>

#include "base/vector.h"
#include "estimators/regression.h"

/* Hurvich and Deo (1999): K, the curvature of the short-memory part at zero, is the coefficient of
   lambda^2 / 2 in a wide regression. */
size_t lm_auto_bandwidth(lm_sample *sample, lm_family family)
{
    const size_t n = lm_sample_length(sample);
    const double widest = pow((double)n, 0.8);
    lm_design design = {.poly = 1};
    lm_fit pilot = lm_fit_blank(n);
    pilot.first = 1;
    pilot.last = lm_min(lm_max((size_t)(0.3 * pow((double)n, 6.0 / 7)), 5), n / 2);
    if (!lm_regress_periodogram(sample, &design, &pilot))
        return (size_t)sqrt((double)n);
    const double curvature = 2 * design.powers[0];
    const double share =
        family == LM_FAMILY_REGRESSION
            ? pow(27 / (128 * M_PI * M_PI), 0.2) * pow(fabs(curvature), -0.4)
            : pow(3 / (4 * M_PI), 0.8) * pow(fabs(curvature / 2 + pilot.d / 12), -0.4);
    return (size_t)lm_clamp(share * widest, sqrt((double)n), widest);
}
