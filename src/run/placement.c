#include "placement.h"

static bool start_with(Run *run, const Backend *backend, int threads, Hardware *hardware,
                       Error *error)
{
    return hardware_open(hardware, backend, (BatchOptions){1, threads}, error) &&
           run_start(run, (BackendHandle){backend, hardware->batch, 0}, error);
}

// A GPU that is there, and suits the job, but cannot take it is something for the user to mend.
static bool fall_back(Run *run, int threads, Hardware *hardware, Error *error)
{
    const Error cause = *error;
    hardware_close(hardware);
    warn(&run->simulation.warnings, "this ran on the CPU, because %.300s", cause.text);
    if (!start_with(run, cpu_backend(), threads, hardware, error))
        return false;
    hardware_explain(hardware, "%.380s", cause.text);
    return true;
}

static bool start_by_size(Run *run, int threads, Hardware *hardware, Error *error)
{
    Reason why;
    bool found = cuda_device_count(&why) > 0;
    bool on_gpu = found && suits_gpu(1, run->simulation.model->mesh.element_count,
                                     threads_or_all(threads), &why);
    if (!start_with(run, on_gpu ? cuda_backend() : cpu_backend(), threads, hardware, error))
        return on_gpu && error->status == STATUS_SYSTEM && !is_on_a_backend(run) &&
               fall_back(run, threads, hardware, error);
    hardware_explain(hardware, "%s%s", found ? "" : "no GPU was found: ", why.text);
    return true;
}

bool run_start_on(Run *run, const char *backend, int threads, Hardware *hardware, Error *error)
{
    BackendChoice choice;
    if (!read_choice(backend, &choice, error))
        return false;
    return choice == CHOICE_AUTO
               ? start_by_size(run, threads, hardware, error)
               : start_with(run, choice == CHOICE_CUDA ? cuda_backend() : cpu_backend(), threads,
                            hardware, error);
}
