/* A group of its own: it is slow, and under a sanitizer it would reach no further code. */
#include "fixtures.h"

/* These are biased by nature; docs/accuracy.md has their figures. */
static bool is_biased(const lm_estimator *estimator)
{
    return estimator->family == LM_FAMILY_HURST || strcmp(estimator->name, "wols") == 0 ||
           strcmp(estimator->name, "wwls") == 0;
}

TEST(intervals_cover_on_fractional_noise)
{
    enum { REPS = 400 };
    for (size_t i = 0; lm_estimators[i]; i++) {
        size_t covered = 0;
        size_t intervals = 0;
        if (is_biased(lm_estimators[i]))
            continue;
        lm_sample *sample = fixture_simulated("n=1024", 0);
        for (uint64_t seed = 1; seed <= REPS; seed++) {
            size_t n = 0;
            double *x = fixture_draw("n=1024 d=0.2", seed, &n);
            require(lm_sample_set(sample, x, n, NULL));
            const lm_fit fit = fixture_fit(lm_estimators[i]->name, sample);
            intervals += fit.ci_low <= fit.ci_high;
            covered += fit.ci_low <= 0.2 && 0.2 <= fit.ci_high;
            free(x);
        }
        check(intervals > REPS / 2 && 100 * covered >= 88 * intervals &&
                  100 * covered <= 99 * intervals,
              "%s covers %zu of %zu", lm_estimators[i]->name, covered, intervals);
        lm_sample_free(sample);
    }
}

TEST_GROUP(coverage, cmocka_unit_test(intervals_cover_on_fractional_noise))
