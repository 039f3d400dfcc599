// Advances a batch by replaying one graph: some steps, then a diffusion solve.
//
// Each job takes from the launches what its own clock asks for and idles through the rest. So
// the shape of the graph, which follows the jobs' recent habits, changes speed but never results.
#include "batch.cuh"

#include <algorithm>
#include <cmath>
#include <cstring>

enum { MAX_CYCLE_STEPS = 32, MAX_CYCLE_SWEEPS = 256 };

static bool is_running(const Batch *batch, int slot)
{
    return batch->clocks[slot].phase != PHASE_PAUSED;
}

extern "C" cudaError_t cuda_forget_cycle(Batch *batch)
{
    cudaGraphExec_t cycle = batch->cycle;
    batch->cycle = nullptr;
    return cycle ? cudaGraphExecDestroy(cycle) : cudaSuccess;
}

static cudaError_t capture_cycle(Batch *batch, int steps, int sweeps)
{
    Launcher *launcher = &batch->launcher;
    CHECK(cuda_forget_cycle(batch));
    CHECK(cudaStreamBeginCapture(launcher->stream, cudaStreamCaptureModeThreadLocal));
    launcher->error = cudaSuccess;
    cuda_launch_plane_cycle(launcher, steps, sweeps);
    cuda_launch_solid_cycle(launcher, steps, sweeps);
    cudaGraph_t graph = nullptr;
    CHECK(cudaStreamEndCapture(launcher->stream, &graph));
    cudaError_t error = launcher->error;
    if (error == cudaSuccess)
        error = cudaGraphInstantiateWithFlags(&batch->cycle, graph, 0);
    CHECK(cudaGraphDestroy(graph));
    batch->cycle_steps = steps;
    batch->cycle_sweeps = sweeps;
    return error;
}

// Powers of two, so that the graph seldom changes.
static cudaError_t shape_cycle(Batch *batch)
{
    int steps = MAX_CYCLE_STEPS;
    int sweeps = 0;
    for (int index = 0; index < batch->capacity; index++) {
        const Slot *slot = &batch->slots[index];
        if (!slot->host || slot->host->field_count == 0)
            continue;
        while (steps > 1 && steps > slot->steps_per_solve)
            steps /= 2;
        sweeps = std::max(sweeps, 2);
        while (sweeps < MAX_CYCLE_SWEEPS && sweeps < slot->sweeps_per_solve)
            sweeps *= 2;
    }
    bool current = batch->cycle && steps == batch->cycle_steps && sweeps == batch->cycle_sweeps;
    return current ? cudaSuccess : capture_cycle(batch, steps, sweeps);
}

// A solve forfeits the steps that are left in its cycle, and any cycles that it spills into.
static int cycles_wanted(const Batch *batch)
{
    double most = 1;
    for (int index = 0; index < batch->capacity; index++) {
        const Slot *slot = &batch->slots[index];
        if (!is_running(batch, index))
            continue;
        double steps = (double)(batch->clocks[index].pause_step - batch->clocks[index].step);
        double cycles = steps / batch->cycle_steps;
        if (slot->host->field_count > 0)
            cycles += std::ceil(steps / slot->steps_per_solve) *
                      std::ceil(slot->sweeps_per_solve / batch->cycle_sweeps);
        most = std::max(most, cycles);
    }
    return (int)std::ceil(most);
}

static cudaError_t replay_and_sync(Batch *batch)
{
    cudaStream_t stream = batch->launcher.stream;
    for (int cycle = cycles_wanted(batch); cycle > 0; cycle--)
        CHECK(cudaGraphLaunch(batch->cycle, stream));
    for (int index = 0; index < batch->capacity; index++) {
        const Slot *slot = &batch->slots[index];
        if (is_running(batch, index))
            CHECK(cudaMemcpyAsync(slot->rows, slot->device.rows,
                                  array_bytes(slot->host, ARRAY_rows), cudaMemcpyDeviceToHost,
                                  stream));
    }
    CHECK(cudaMemcpyAsync(batch->clocks, batch->launcher.batch.clocks,
                          sizeof(Clock) * (size_t)batch->capacity, cudaMemcpyDeviceToHost, stream));
    return cudaStreamSynchronize(stream);
}

static void hand_back(Slot *slot, const Clock *now)
{
    double steps = (double)(now->step - slot->clock->step);
    double solves = (double)(now->solves - slot->clock->solves);
    if (solves > 0) {
        slot->steps_per_solve = std::max(steps / solves, 1.0);
        slot->sweeps_per_solve = (double)(now->sweeps - slot->clock->sweeps) / solves;
    } else {
        slot->steps_per_solve = std::max(slot->steps_per_solve, steps);
    }
    *slot->clock = *now;
    std::memcpy(slot->host->rows, slot->rows,
                sizeof(double) * row_width(slot->host) * (size_t)now->row_count);
}

static bool any_running(const Batch *batch)
{
    for (int index = 0; index < batch->capacity; index++)
        if (is_running(batch, index))
            return true;
    return false;
}

extern "C" cudaError_t cuda_advance(Batch *batch)
{
    for (int index = 0; index < batch->capacity; index++) {
        batch->clocks[index].phase = PHASE_PAUSED;
        if (batch->slots[index].host)
            batch->clocks[index] = *batch->slots[index].clock;
    }
    if (!any_running(batch))
        return cudaSuccess;
    CHECK(shape_cycle(batch));
    CHECK(cudaMemcpyAsync(batch->launcher.batch.clocks, batch->clocks,
                          sizeof(Clock) * (size_t)batch->capacity, cudaMemcpyHostToDevice,
                          batch->launcher.stream));
    while (any_running(batch))
        CHECK(replay_and_sync(batch));
    for (int index = 0; index < batch->capacity; index++) {
        Slot *slot = &batch->slots[index];
        if (slot->host && slot->clock->phase != PHASE_PAUSED)
            hand_back(slot, &batch->clocks[index]);
    }
    return cudaSuccess;
}
