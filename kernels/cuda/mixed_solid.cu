#define DIM 3
#define ARITHMETIC float
#define KERNEL_TABLE mixed_solid_kernels
#include "kernels.cuh"
