#include "base/fft.h"

#include <fftw3.h>
#include <pthread.h>

#include "base/vector.h"

enum { FORWARD, BACKWARD };

/* Only the execution of plans is thread-safe in FFTW. */
static pthread_mutex_t planner = PTHREAD_MUTEX_INITIALIZER;

static fftw_plan plan_for(lm_fft *fft, int direction, double *x, double *spectrum)
{
    fftw_plan *plan = &fft->plans[direction][x == spectrum];
    if (!*plan) {
        fftw_complex *ordinates = (fftw_complex *)spectrum;
        pthread_mutex_lock(&planner);
        *plan = direction == FORWARD
                    ? fftw_plan_dft_r2c_1d((int)fft->n, x, ordinates, FFTW_ESTIMATE)
                    : fftw_plan_dft_c2r_1d((int)fft->n, ordinates, x, FFTW_ESTIMATE);
        pthread_mutex_unlock(&planner);
    }
    return *plan;
}

void lm_fft_free(lm_fft *fft)
{
    pthread_mutex_lock(&planner);
    for (size_t i = 0; i < 4; i++)
        if (fft->plans[i / 2][i % 2])
            fftw_destroy_plan(fft->plans[i / 2][i % 2]);
    pthread_mutex_unlock(&planner);
    *fft = (lm_fft){.n = fft->n};
}

void lm_fft_forward(lm_fft *fft, const double *x, double *spectrum)
{
    double *input = (double *)x; /* FFTW leaves the input of this direction alone */
    fftw_execute_dft_r2c(plan_for(fft, FORWARD, input, spectrum), input, (fftw_complex *)spectrum);
}

void lm_fft_backward(lm_fft *fft, double *spectrum, double *x)
{
    fftw_execute_dft_c2r(plan_for(fft, BACKWARD, x, spectrum), (fftw_complex *)spectrum, x);
}

size_t lm_fft_good_length(size_t least)
{
    static const size_t odd_parts[] = {1, 3, 5, 9, 15, 25, 45, 75, 125, 625};
    size_t best = (size_t)-1;
    for (size_t i = 0; i < sizeof odd_parts / sizeof odd_parts[0]; i++) {
        size_t length = 8 * odd_parts[i];
        while (length < least)
            length *= 2;
        best = lm_min(best, length);
    }
    return best;
}

LM_VECTORISED void lm_spectrum_power(const double *spectrum, size_t count, double factor,
                                     double *out)
{
#pragma omp simd
    for (size_t j = 0; j < count; j++)
        out[j] = factor *
                 (spectrum[2 * j] * spectrum[2 * j] + spectrum[2 * j + 1] * spectrum[2 * j + 1]);
}
