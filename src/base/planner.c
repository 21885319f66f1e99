#include "base/planner.h"

#include <pthread.h>

static pthread_mutex_t planner = PTHREAD_MUTEX_INITIALIZER;

fftw_plan lm_plan_real(size_t n, int sign, double *x, double *spectrum)
{
    fftw_complex *ordinates = (fftw_complex *)spectrum;
    pthread_mutex_lock(&planner);
    fftw_plan plan = sign == FFTW_FORWARD
                         ? fftw_plan_dft_r2c_1d((int)n, x, ordinates, FFTW_ESTIMATE)
                         : fftw_plan_dft_c2r_1d((int)n, ordinates, x, FFTW_ESTIMATE);
    pthread_mutex_unlock(&planner);
    return plan;
}

fftw_plan lm_plan_complex(size_t n, size_t batch, int sign, double *in, double *out)
{
    const int length = (int)n;
    const int stride = (int)batch;
    pthread_mutex_lock(&planner);
    fftw_plan plan = fftw_plan_many_dft(1, &length, stride, (fftw_complex *)in, NULL, stride, 1,
                                        (fftw_complex *)out, NULL, stride, 1, sign, FFTW_ESTIMATE);
    pthread_mutex_unlock(&planner);
    return plan;
}

void lm_plan_free(fftw_plan plan)
{
    if (!plan)
        return;
    pthread_mutex_lock(&planner);
    fftw_destroy_plan(plan);
    pthread_mutex_unlock(&planner);
}
