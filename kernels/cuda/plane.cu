#define DIM 2
#include "stages.cuh"

extern "C" void cuda_launch_plane_cycle(Launcher *launcher, int steps, int sweeps)
{
    launch_cycle(launcher, steps, sweeps);
}
