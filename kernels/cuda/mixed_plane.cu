#define DIM 2
#define ARITHMETIC float
#include "element_kernels.cuh"

extern "C" void cuda_launch_mixed_plane(Launcher *launcher)
{
    launch_elements(launcher);
}
