/* The wavelet pyramid, for any length. GSL's transform takes only powers of two. */
#ifndef LM_SPECTRAL_WAVELET_H
#define LM_SPECTRAL_WAVELET_H

#include "spectral/sample.h"

/* Both end with NULL. A filter or a boundary rule is its place in the list. */
extern const char *const lm_wavelet_names[];
extern const char *const lm_boundary_names[];

enum { LM_BOUNDARY_DROP, LM_BOUNDARY_PERIODIC };
enum { LM_MAX_LEVELS = 40, LM_LONGEST_FILTER = 8 };

/* Indexed from level 1, the finest. */
typedef struct lm_levels {
    size_t count;    /* floor(log2 n) */
    size_t nonempty; /* the last level that has a coefficient */
    size_t terms[LM_MAX_LEVELS];
    double mean_square[LM_MAX_LEVELS];
} lm_levels;

/* The smoothing filter h; returns its length. */
size_t lm_wavelet_filter(size_t wavelet, double h[LM_LONGEST_FILTER]);
/* Everything but the mean squares. */
lm_levels lm_wavelet_layout(size_t n, size_t wavelet, size_t boundary);
const lm_levels *lm_sample_levels(lm_sample *sample, size_t wavelet, size_t boundary);

#endif
