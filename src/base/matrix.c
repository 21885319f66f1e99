#include "base/matrix.h"

#include <gsl/gsl_linalg.h>
#include <math.h>

bool lm_cholesky(lm_matrix *matrix)
{
    for (size_t i = 0; i < matrix->size; i++) {
        for (size_t j = 0; j <= i; j++) {
            double rest = matrix->at[i][j];
            for (size_t k = 0; k < j; k++)
                rest -= matrix->at[i][k] * matrix->at[j][k];
            if (i == j && !(rest > 0 && isfinite(rest)))
                return false;
            matrix->at[i][j] = i == j ? sqrt(rest) : rest / matrix->at[j][j];
        }
    }
    return true;
}

void lm_cholesky_whiten(const lm_matrix *factor, double *x)
{
    for (size_t i = 0; i < factor->size; i++) {
        for (size_t k = 0; k < i; k++)
            x[i] -= factor->at[i][k] * x[k];
        x[i] /= factor->at[i][i];
    }
}

void lm_cholesky_solve(const lm_matrix *factor, double *x)
{
    lm_cholesky_whiten(factor, x);
    for (size_t i = factor->size; i-- > 0;) {
        for (size_t k = i + 1; k < factor->size; k++)
            x[i] -= factor->at[k][i] * x[k];
        x[i] /= factor->at[i][i];
    }
}

double lm_cholesky_inverse_form(const lm_matrix *factor, const double *x)
{
    double white[LM_MAX_DIMENSION] = {0};
    for (size_t i = 0; i < factor->size; i++)
        white[i] = x[i];
    lm_cholesky_whiten(factor, white);
    double form = 0;
    for (size_t i = 0; i < factor->size; i++)
        form += white[i] * white[i];
    return form;
}

double lm_cholesky_log_det(const lm_matrix *factor)
{
    double log_det = 0;
    for (size_t i = 0; i < factor->size; i++)
        log_det += 2 * log(factor->at[i][i]);
    return log_det;
}

bool lm_matrix_solve(lm_matrix *matrix, double *x)
{
    const size_t size = matrix->size;
    size_t order[LM_MAX_DIMENSION];
    gsl_permutation pivots = {.size = size, .data = order};
    gsl_matrix_view system =
        gsl_matrix_view_array_with_tda(&matrix->at[0][0], size, size, LM_MAX_DIMENSION);
    gsl_vector_view solution = gsl_vector_view_array(x, size);
    int sign = 0;
    gsl_linalg_LU_decomp(&system.matrix, &pivots, &sign);
    /* GSL would call its error handler on a zero pivot. */
    for (size_t i = 0; i < size; i++)
        if (!(fabs(matrix->at[i][i]) > 0))
            return false;
    gsl_linalg_LU_svx(&system.matrix, &pivots, &solution.vector);
    return true;
}
