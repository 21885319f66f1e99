/* The low ordinates of (1-L)^d applied to the sample, as a function of d.

   Each value of d costs three long transforms. The complex ordinates are entire functions of d, so
   they are computed on a fixed grid, kept, and interpolated to about 1e-9: a search then needs some
   ten grid points, and a change of bandwidth usually none. The grid depends on n alone, so no
   result depends on what was asked before. */
#ifndef LM_SPECTRAL_DIFFERENCED_H
#define LM_SPECTRAL_DIFFERENCED_H

#include "spectral/sample.h"

/* At the multiples of this, one grid point is enough. */
double lm_differenced_spacing(size_t n);

/* power_i = |transform of (1-L)^d (x - level)|^2 at j = first + i, up to `last`. False when memory
   runs out or the sample is cancelled. */
bool lm_differenced_power(lm_sample *sample, double d, double level, size_t first, size_t last,
                          double *power);

#endif
