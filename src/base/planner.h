/* FFTW's planner, which unlike the execution of a plan is not thread-safe. Plans are estimated, not
   measured: measuring takes seconds for a long series, and changes the rounding from run to run.
   Estimating does not touch the arrays; a plan serves any others that are aligned as these are. */
#ifndef LM_BASE_PLANNER_H
#define LM_BASE_PLANNER_H

#include <fftw3.h>
#include <stddef.h>

/* `sign` is FFTW_FORWARD or FFTW_BACKWARD. */
fftw_plan lm_plan_real(size_t n, int sign, double *x, double *spectrum);
/* `batch` complex transforms, their elements interleaved. */
fftw_plan lm_plan_complex(size_t n, size_t batch, int sign, double *in, double *out);
/* Accepts NULL. */
void lm_plan_free(fftw_plan plan);

#endif
