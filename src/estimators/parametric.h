/* What the parametric estimators share with `fit`. */
#ifndef LM_ESTIMATORS_PARAMETRIC_H
#define LM_ESTIMATORS_PARAMETRIC_H

#include "estimators/details.h"

/* Lists the modes of a parametric method beside details->fit. */
bool lm_parametric_modes(const lm_method *method, lm_sample *sample, lm_details *details);

#endif
