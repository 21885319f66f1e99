/* Real Fourier transforms of one length, planned on first use. Plans are estimated, not measured:
   measuring takes seconds for long series, and would change the rounding from run to run. */
#ifndef LM_BASE_FFT_H
#define LM_BASE_FFT_H

#include <stddef.h>

/* Starts as {.n = length}. */
typedef struct lm_fft {
    size_t n;
    struct fftw_plan_s *plans[2][2]; /* by direction, and by whether it is in place */
} lm_fft;

void lm_fft_free(lm_fft *fft);

/* Arrays come from lm_doubles or the scratch stack. A spectrum holds the ordinates 0 to n/2 as
   pairs of real and imaginary part, in n + 2 doubles. It may be the same array as `x`. */
void lm_fft_forward(lm_fft *fft, const double *x, double *spectrum);
/* Gives n times the inverse, and spoils the spectrum. */
void lm_fft_backward(lm_fft *fft, double *spectrum, double *x);

/* The first even length from `least` on at which transforms are quick. */
size_t lm_fft_good_length(size_t least);

/* out_j = factor |spectrum_j|^2. */
void lm_spectrum_power(const double *spectrum, size_t count, double factor, double *out);

#endif
