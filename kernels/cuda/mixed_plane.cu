#define DIM 2
#define ARITHMETIC float
#define KERNEL_TABLE mixed_plane_kernels
#include "kernels.cuh"
