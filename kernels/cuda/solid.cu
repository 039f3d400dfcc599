#define DIM 3
#define KERNEL_TABLE solid_kernels
#include "kernels.cuh"
