#define DIM 3
#include "mesh_kernels.cuh"

extern "C" const MeshLaunches *cuda_solid_launches(void)
{
    return &MESH_LAUNCHES;
}
