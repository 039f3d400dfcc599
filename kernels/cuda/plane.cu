#define DIM 2
#define KERNEL_TABLE plane_kernels
#include "kernels.cuh"
