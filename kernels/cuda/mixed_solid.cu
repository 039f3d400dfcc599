#define DIM 3
#define ARITHMETIC float
#include "element_kernels.cuh"

extern "C" void cuda_launch_mixed_solid(Launcher *launcher)
{
    launch_elements(launcher);
}
