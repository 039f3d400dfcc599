// Small dense systems of linear equations.
#pragma once

#include <stdbool.h>

// Solves `matrix` x = `values` in place, for a square matrix of `size` rows that is stored by rows
// and is spoilt. False if it is singular.
bool solve_linear(double *matrix, double *values, int size);
