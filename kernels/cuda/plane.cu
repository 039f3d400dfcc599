#define DIM 2
#include "mesh_kernels.cuh"

extern "C" const MeshLaunches *cuda_plane_launches(void)
{
    return &MESH_LAUNCHES;
}
