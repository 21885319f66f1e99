/* A stack of temporary arrays that keeps its memory between uses. */
#ifndef LM_BASE_SCRATCH_H
#define LM_BASE_SCRATCH_H

#include <stdbool.h>
#include <stddef.h>

enum { LM_SCRATCH_DEPTH = 64 };

/* Starts as {0}. `used` is the mark: note it, and give it to lm_scratch_rewind. */
typedef struct lm_scratch {
    size_t used;
    double *arrays[LM_SCRATCH_DEPTH];
    size_t sizes[LM_SCRATCH_DEPTH];
} lm_scratch;

/* Uninitialised, and aligned for FFTW; NULL when memory runs out. */
double *lm_scratch_take(lm_scratch *scratch, size_t count);
void lm_scratch_rewind(lm_scratch *scratch, size_t mark);
void lm_scratch_free(lm_scratch *scratch);

/* An array that outlives a call, aligned in the same way. Release it with free. */
double *lm_doubles(size_t count);
/* Allocates `*array` if it is NULL; false when memory runs out. */
bool lm_ensure(double **array, size_t count);

#endif
