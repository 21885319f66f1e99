/* A long array thinned for drawing. It is kept in the sample, so that a key costs no pass over the
   series. */
#ifndef VIEW_TRACE_H
#define VIEW_TRACE_H

#include "view/view.h"

typedef struct trace {
    uint64_t version, key;
    size_t count;
    size_t *index; /* rising */
    double *x, *y; /* for the caller to fill */
    double floor;  /* the same */
} trace;

typedef struct thinning {
    size_t first, last; /* the indices to cover */
    size_t columns;
    bool logarithmic; /* the columns are even in the logarithm of the index */
    bool cloud;       /* keep a point at every height, and not only the extremes */
} thinning;

void trace_release(void *slot);
/* The trace of this kind. `*fresh` says whether it was made for the same values and key. */
trace *trace_find(lm_sample *sample, const lm_slot_kind *kind, uint64_t key, bool *fresh);
/* Picks the indices, and copies their values to `y`. */
void trace_thin(trace *kept, lm_sample *sample, const double *values, thinning how);
/* The points whose indices run from `first` to `last`. */
layer trace_layer(const trace *kept, size_t first, size_t last, layer look);

#endif
