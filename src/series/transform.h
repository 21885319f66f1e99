/* The steps of `transform`: each makes a new series from an old one. */
#ifndef LM_SERIES_TRANSFORM_H
#define LM_SERIES_TRANSFORM_H

#include "series/remarks.h"
#include "series/series.h"

/* The names in turn, then NULL. */
const char *lm_transform_name(size_t index);

/* `words` are the name and its arguments, as typed. The result has the step added to its chain. */
lm_series *lm_transform(const lm_series *series, const char *const *words, size_t count,
                        lm_remarks *remarks, lm_error *error);

#endif
