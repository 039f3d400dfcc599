#include "linear.h"

#include <math.h>
#include <stddef.h>

static void swap(double *a, double *b)
{
    double kept = *a;
    *a = *b;
    *b = kept;
}

// Gauss and Jordan's elimination, with the largest pivot of each column.
bool solve_linear(double *matrix, double *values, int size)
{
    size_t n = (size_t)size;
    for (size_t k = 0; k < n; k++) {
        size_t pivot = k;
        for (size_t row = k + 1; row < n; row++)
            pivot = fabs(matrix[row * n + k]) > fabs(matrix[pivot * n + k]) ? row : pivot;
        if (!(fabs(matrix[pivot * n + k]) > 0))
            return false;
        for (size_t j = k; j < n; j++)
            swap(&matrix[k * n + j], &matrix[pivot * n + j]);
        swap(&values[k], &values[pivot]);
        for (size_t row = 0; row < n; row++) {
            double factor = row == k ? 0 : matrix[row * n + k] / matrix[k * n + k];
            for (size_t j = k; j < n; j++)
                matrix[row * n + j] -= factor * matrix[k * n + j];
            values[row] -= factor * values[k];
        }
    }
    for (size_t k = 0; k < n; k++)
        values[k] /= matrix[k * n + k];
    return true;
}
