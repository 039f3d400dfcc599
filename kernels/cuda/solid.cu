#define DIM 3
#include "stages.cuh"

extern "C" void cuda_launch_solid_cycle(Launcher *launcher, int steps, int sweeps)
{
    launch_cycle(launcher, steps, sweeps);
}
