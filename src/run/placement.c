#include "placement.h"

static BackendHandle handle_of(const Hardware *hardware)
{
    return (BackendHandle){hardware->backend, hardware->batch, 0};
}

// While a job waits for room the host has all of it, and the next advance loads it.
bool run_fall_back(Run *run, const Error *cause, int threads, Hardware *cpu, Error *error)
{
    Simulation *simulation = &run->simulation;
    warn(&simulation->warnings, "this ran on the CPU, because %.300s", cause->text);
    if (!hardware_open(cpu, cpu_backend(), (BatchOptions){1, threads}, error))
        return false;
    hardware_explain(cpu, cause->text);
    if (!is_waiting_for_room(simulation))
        return run_start(run, handle_of(cpu), error);
    simulation->handle = handle_of(cpu);
    simulation->handle.residence = RESIZED_BY_HOST;
    return true;
}

static bool leave_the_gpu(Run *run, Placement *placement, Error *error)
{
    const Error cause = *error;
    Hardware cpu;
    bool ok = run_fall_back(run, &cause, placement->threads, &cpu, error);
    if (cpu.batch) {
        hardware_close(&placement->hardware);
        placement->hardware = cpu;
    }
    return ok;
}

static bool start_with(Run *run, bool on_gpu, Placement *placement, Error *error)
{
    const BatchOptions options = {1, placement->threads};
    Hardware *hardware = &placement->hardware;
    return (on_gpu ? hardware_open_any_gpu(hardware, options, error)
                   : hardware_open(hardware, cpu_backend(), options, error)) &&
           run_start(run, handle_of(hardware), error);
}

static bool start_by_size(Run *run, Placement *placement, Error *error)
{
    Reason why;
    bool on_gpu =
        count_gpus(&why) > 0 && suits_gpu(1, whole_mesh(run->simulation.model)->element_count,
                                          threads_or_all(placement->threads), &why);
    if (!start_with(run, on_gpu, placement, error))
        return on_gpu && error->status == STATUS_SYSTEM && !is_on_a_backend(run) &&
               leave_the_gpu(run, placement, error);
    hardware_explain(&placement->hardware, why.text);
    return true;
}

bool run_start_on(Run *run, const char *backend, int threads, Placement *placement, Error *error)
{
    placement->threads = threads;
    if (!read_choice(backend, &placement->choice, error))
        return false;
    return placement->choice == CHOICE_AUTO
               ? start_by_size(run, placement, error)
               : start_with(run, placement->choice == CHOICE_CUDA, placement, error);
}

bool run_advance_on(Run *run, Placement *placement, Error *error)
{
    return runs_advance(&run, 1, error) ||
           (placement->choice == CHOICE_AUTO && placement->hardware.backend == cuda_backend() &&
            is_waiting_for_room(&run->simulation) && leave_the_gpu(run, placement, error));
}
