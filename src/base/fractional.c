#include "base/fractional.h"

#include <math.h>
#include <string.h>

#include "base/fft.h"
#include "base/scratch.h"
#include "base/vector.h"

struct lm_fractional {
    size_t n;
    lm_fft fft;
    double d; /* of `response`; NaN at first */
    double *response, *work;
};

LM_VECTORISED static void weight_ratios(double d, double *ratios, int count)
{
#pragma omp simd
    for (int j = 1; j < count; j++)
        ratios[j] = 1 - (1 + d) / j;
}

void lm_fractional_weights(double d, double *weights, size_t count)
{
    if (count == 0)
        return;
    weight_ratios(d, weights, (int)count);
    weights[0] = 1;
    /* Four at a time, so that one product in four waits for the one before. */
    double last = 1;
    size_t j = 1;
    for (; j + 4 <= count; j += 4) {
        const double two = weights[j] * weights[j + 1];
        const double three = two * weights[j + 2];
        const double four = three * weights[j + 3];
        weights[j] *= last;
        weights[j + 1] = last * two;
        weights[j + 2] = last * three;
        weights[j + 3] = last *= four;
    }
    for (; j < count; j++)
        weights[j] = last *= weights[j];
}

lm_fractional *lm_fractional_new(size_t n)
{
    lm_fractional *filter = malloc(sizeof *filter);
    if (!filter)
        return NULL;
    const size_t length = lm_fft_good_length(2 * n);
    *filter = (lm_fractional){.n = n,
                              .fft = {.n = length},
                              .d = NAN,
                              .response = lm_doubles(length + 2),
                              .work = lm_doubles(length + 2)};
    if (!filter->response || !filter->work) {
        lm_fractional_free(filter);
        return NULL;
    }
    return filter;
}

void lm_fractional_free(lm_fractional *filter)
{
    if (!filter)
        return;
    lm_fft_free(&filter->fft);
    free(filter->response);
    free(filter->work);
    free(filter);
}

static void transform_padded(lm_fractional *filter, double *x, size_t count)
{
    memset(x + count, 0, (filter->fft.n - count) * sizeof *x);
    lm_fft_forward(&filter->fft, x, x);
}

LM_VECTORISED static void multiply_spectra(double *x, const double *y, size_t count)
{
#pragma omp simd
    for (size_t j = 0; j < count; j++) {
        const double real = x[2 * j] * y[2 * j] - x[2 * j + 1] * y[2 * j + 1];
        x[2 * j + 1] = x[2 * j] * y[2 * j + 1] + x[2 * j + 1] * y[2 * j];
        x[2 * j] = real;
    }
}

void lm_fractional_apply(lm_fractional *filter, double d, const double *x, size_t count,
                         double *out)
{
    const size_t length = filter->fft.n;
    if (d != filter->d) {
        lm_fractional_weights(d, filter->response, filter->n);
        transform_padded(filter, filter->response, filter->n);
        filter->d = d;
    }
    memcpy(filter->work, x, count * sizeof *x);
    transform_padded(filter, filter->work, count);
    multiply_spectra(filter->work, filter->response, length / 2 + 1);
    lm_fft_backward(&filter->fft, filter->work, filter->work);
    lm_rescale(filter->work, count, 0, 1 / (double)length, out);
}

LM_VECTORISED static void square_spectrum(double *x, size_t count)
{
#pragma omp simd
    for (size_t j = 0; j < count; j++) {
        x[2 * j] = x[2 * j] * x[2 * j] + x[2 * j + 1] * x[2 * j + 1];
        x[2 * j + 1] = 0;
    }
}

void lm_autocovariances(lm_fractional *filter, const double *x, size_t count, double *out)
{
    const size_t length = filter->fft.n;
    memcpy(filter->work, x, count * sizeof *x);
    transform_padded(filter, filter->work, count);
    square_spectrum(filter->work, length / 2 + 1);
    lm_fft_backward(&filter->fft, filter->work, filter->work);
    lm_rescale(filter->work, count, 0, 1 / ((double)length * (double)count), out);
}

void lm_whole_difference(long order, double *x, size_t n)
{
    for (long done = 0; done < order; done++)
        for (size_t t = n; t-- > 1;)
            x[t] -= x[t - 1];
    for (long done = 0; done > order; done--)
        for (size_t t = 1; t < n; t++)
            x[t] += x[t - 1];
}

bool lm_fractional_difference(double d, const double *x, size_t n, double *out, lm_error *error)
{
    if (!(fabs(d) <= LM_MAX_DIFFERENCE))
        return lm_fail(error, "d=%g is out of range; give a number from -%d to %d", d,
                       LM_MAX_DIFFERENCE, LM_MAX_DIFFERENCE);
    if (n > LM_MAX_LENGTH)
        return lm_fail(error, "the series is too long; use at most %d values", LM_MAX_LENGTH);
    /* The whole part is exact, and leaves the transforms small weights. */
    const long whole = lround(d);
    lm_fractional *filter = NULL;
    if (d != (double)whole && !(filter = lm_fractional_new(n)))
        return lm_out_of_memory(error);
    memmove(out, x, n * sizeof *x);
    if (whole > 0)
        lm_whole_difference(whole, out, n);
    if (filter)
        lm_fractional_apply(filter, d - (double)whole, out, n, out);
    if (whole < 0)
        lm_whole_difference(whole, out, n);
    lm_fractional_free(filter);
    return true;
}
