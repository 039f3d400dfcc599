#include "run.h"

#include <time.h>

#include "checkpoint.h"
#include "directory.h"
#include "record.h"
#include "results.h"

double wall_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

bool check_for_stop(const Checkpointing *checkpointing, Error *error)
{
    return !checkpointing->stop || !*checkpointing->stop ||
           fail(error, STATUS_STOPPED,
                "stopped by a signal; the same command with --resume goes on from here");
}

bool run_create(Run *run, const Case *spec, const char *directory, bool resume, Error *error)
{
    return run_create_again(run, spec, directory, resume, NULL, error);
}

bool run_create_again(Run *run, const Case *spec, const char *directory, bool resume,
                      const Timing *known, Error *error)
{
    char path[PATH_SIZE];
    *run = (Run){.directory = directory};
    run->resumed = resume && directory && path_join(path, directory, CHECKPOINT_NAME, error) &&
                   file_exists(path);
    return run->resumed
               ? checkpoint_resume(run, spec, path, error)
               : simulation_create(&run->simulation, spec, all_features(), NULL, known, error);
}

void run_free(Run *run)
{
    simulation_free(&run->simulation);
}

bool run_start(Run *run, BackendHandle handle, Error *error)
{
    if (!simulation_start(&run->simulation, handle, error))
        return false;
    run->checkpointed_at = wall_seconds();
    simulation_schedule(&run->simulation, next_frame_time(run));
    return !run->directory || prepare_directory(run, error);
}

static bool checkpoint_if_due(Run *run, Error *error)
{
    const Checkpointing *checkpointing = &run->checkpointing;
    if (!is_running(run) || !is_scheduled_sync(&run->simulation))
        return true;
    Error signal;
    bool going = check_for_stop(checkpointing, &signal);
    bool due = checkpointing->interval > 0 &&
               wall_seconds() >= run->checkpointed_at + checkpointing->interval;
    if (run->directory && (due || !going)) {
        if (!save_progress(run, error) || (!going && !record_seal(run->directory, BY_RUN, error)))
            return false;
        run->checkpointed_at = wall_seconds();
    }
    return going || fail(error, signal.status, "%s", signal.text);
}

static void serve(Run *run, double share_of_advance)
{
    Simulation *simulation = &run->simulation;
    double start = wall_seconds();
    if (!simulation_sync(simulation, &simulation->failure) ||
        !continue_results(run, &simulation->failure))
        simulation->ending = ENDED_BY_FAILURE;
    simulation->effort.seconds += share_of_advance + wall_seconds() - start;
    if (!checkpoint_if_due(run, &simulation->failure))
        simulation->ending = ENDED_BY_FAILURE;
    Error late;
    if (is_running(run)) {
        simulation_schedule(simulation, next_frame_time(run));
    } else if (!finish_results(run, &late) && simulation->ending != ENDED_BY_FAILURE) {
        simulation->ending = ENDED_BY_FAILURE;
        simulation->failure = late;
    }
}

static bool can_advance(const Run *run)
{
    return is_running(run) && !is_waiting_for_room(&run->simulation);
}

bool runs_advance(Run *const *runs, int count, Error *error)
{
    const BackendHandle *handle = &runs[0]->simulation.handle;
    int running = 0;
    int waiting = 0;
    for (int i = 0; i < count; i++) {
        waiting += is_running(runs[i]) && !simulation_release(&runs[i]->simulation, error);
        running += can_advance(runs[i]);
    }
    if (running == 0)
        return waiting == 0;
    Reason why;
    double start = wall_seconds();
    if (!handle->backend->advance(handle->batch, &why))
        return fail_backend(handle, &why, error);
    double seconds = wall_seconds() - start;
    for (int i = 0; i < count; i++)
        if (can_advance(runs[i]))
            serve(runs[i], seconds / running);
    return true;
}
