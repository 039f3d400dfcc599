#include "results.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "../../host/base/text.h"
#include "../../host/output/opened.h"
#include "../drawing/outcome.h"
#include "../report/report.h"
#include "checkpoint.h"
#include "summary.h"

// The history reaches the disk this often, in seconds, so that a killed run leaves most of it.
#define HISTORY_INTERVAL 2.0

static const char *const RESULT_FILES[] = {"summary.json",
                                           "history.csv",
                                           "case.yaml",
                                           "profile.csv",
                                           "cracks.csv",
                                           "report.html",
                                           CHECKPOINT_NAME,
                                           PREVIOUS_CHECKPOINT_NAME,
                                           "fields/frame_0000.cgns"};

static bool is_same_file(const char *a, const char *b)
{
    struct stat first;
    struct stat second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

static bool was_written_by_us(const char *path)
{
    char line[sizeof WRITTEN_CASE_HEADING] = "";
    FILE *stream = fopen(path, "rb");
    bool ours =
        stream && fgets(line, sizeof line, stream) && strcmp(line, WRITTEN_CASE_HEADING) == 0;
    if (stream)
        (void)fclose(stream);
    return ours;
}

bool check_directory(const char *directory, const char *case_path, bool force, Error *error)
{
    char path[PATH_SIZE];
    if (!path_join(path, directory, "case.yaml", error))
        return false;
    if (case_path && is_same_file(path, case_path) && !was_written_by_us(path))
        return fail(
            error, STATUS_BAD_INPUT,
            "the results would replace the case itself, %s; choose another directory with -o",
            path);
    for (int i = 0; !force && i < COUNT_OF(RESULT_FILES); i++)
        if (path_join(path, directory, RESULT_FILES[i], error) && file_exists(path))
            return fail(error, STATUS_BAD_INPUT,
                        "%s holds earlier results (%s); go on with --resume, replace them with "
                        "--force, or choose "
                        "another directory with -o",
                        directory, RESULT_FILES[i]);
    return true;
}

bool remove_results(const char *directory, Error *error)
{
    char path[PATH_SIZE];
    for (int i = 0; i < COUNT_OF(RESULT_FILES); i++)
        if (!path_join(path, directory, RESULT_FILES[i], error) ||
            (file_exists(path) && remove(path) != 0 && !fail_writing(error, path)))
            return false;
    if (!path_join(path, directory, "fields", error) || !file_exists(path))
        return true;
    for (int number = 1; number <= MAX_FRAMES; number++) {
        char name[48];
        (void)snprintf(name, sizeof name, "fields/frame_%04d.cgns", number);
        if (path_join(path, directory, name, error))
            (void)remove(path);
    }
    if (path_join(path, directory, "fields", error))
        (void)rmdir(path);
    return true;
}

bool resume_results(Simulation *simulation, Error *error)
{
    char path[PATH_SIZE];
    simulation->resumed = simulation->directory &&
                          path_join(path, simulation->directory, CHECKPOINT_NAME, error) &&
                          file_exists(path);
    return !simulation->resumed || checkpoint_read(simulation, path, error);
}

bool find_ended_run(const char *directory, const Case *spec, json_t **summary, Error *error)
{
    char path[PATH_SIZE];
    Bytes text = {0};
    *summary =
        path_join(path, directory, "summary.json", error) ? json_load_file(path, 0, NULL) : NULL;
    bool same =
        !*summary || (path_join(path, directory, "case.yaml", error) &&
                      text_read(path, SIZE_MAX / 8, &text, error) && is_same_case(spec, text.data));
    free(text.data);
    return same || fail(error, STATUS_BAD_INPUT,
                        "%s holds the results of another case; replace them with --force, or "
                        "choose another directory with -o",
                        directory);
}

bool start_results(Simulation *simulation, Error *error)
{
    const char *directory = simulation->directory;
    Draft draft;
    if (!directory || simulation->resumed)
        return true;
    if (!directory_make(directory, error) || !remove_results(directory, error) ||
        !draft_open(&draft, directory, "case.yaml", error))
        return false;
    case_write(simulation->model.input, draft.stream);
    return draft_commit(&draft, error);
}

double next_frame_time(const Simulation *simulation)
{
    int frames = simulation->model.spec->frames;
    if (!simulation->directory || frames == 0 || simulation->tracks.next_frame > frames)
        return INFINITY;
    return simulation->model.job.duration * ((double)simulation->tracks.next_frame / frames);
}

static bool write_frame(Simulation *simulation, Error *error)
{
    const Model *model = &simulation->model;
    Frame frame = {&model->mesh, &model->ordering, &model->job, simulation->clock.time,
                   model->spec->units == UNITS_SI};
    char fields[PATH_SIZE];
    simulation->tracks.frame_step = simulation->clock.step;
    while (next_frame_time(simulation) <= frame.time)
        simulation->tracks.next_frame++;
    Opened opened = {0};
    bool ok = simulation_fetch(simulation, error) &&
              open_cracks(&model->cracks, &frame, &opened, error) &&
              path_join(fields, simulation->directory, "fields", error) &&
              directory_make(fields, error) &&
              frame_write(&frame, fields, simulation->tracks.frames_written++, error);
    opened_free(&opened);
    return ok;
}

static bool write_history(Simulation *simulation, Error *error)
{
    char path[PATH_SIZE];
    simulation->tracks.history_written_at = simulation->tracks.seconds;
    return path_join(path, simulation->directory, "history.csv", error) &&
           series_append(&simulation->history.series, path, error);
}

bool save_progress(Simulation *simulation, Error *error)
{
    return checkpoint_write(simulation, error) && write_history(simulation, error);
}

bool continue_results(Simulation *simulation, Error *error)
{
    if (simulation->clock.time >= next_frame_time(simulation) && !write_frame(simulation, error))
        return false;
    return !simulation->directory ||
           simulation->tracks.seconds < simulation->tracks.history_written_at + HISTORY_INTERVAL ||
           write_history(simulation, error);
}

// The moment of a failure shows what went wrong, unless its numbers are no longer numbers.
static bool is_sound(const Simulation *simulation)
{
    const Deletion *deletion = &simulation->deletion;
    return simulation->ending != ENDED_BY_FAILURE ||
           (deletion->culprit >= 0 && deletion->culprit_status != FLAGGED_NOT_FINITE);
}

static bool wants_last_frame(const Simulation *simulation)
{
    return is_sound(simulation) && simulation->model.spec->frames > 0 &&
           simulation->tracks.frame_step != simulation->clock.step;
}

// A job of a sweep has a report of its own only if it has frames.
static bool write_summary(const Simulation *simulation, Error *error)
{
    json_t *summary = summarise(simulation);
    bool reports = !simulation->in_batch || simulation->model.spec->frames > 0;
    bool ok = (summary || fail_memory(error)) &&
              (!reports || report_run(simulation, summary, is_sound(simulation), error)) &&
              json_save(summary, simulation->directory, "summary.json", error);
    json_decref(summary);
    return ok;
}

static bool remove_checkpoints(const char *directory, Error *error)
{
    char path[PATH_SIZE];
    for (const char *const *name = PATH(CHECKPOINT_NAME, PREVIOUS_CHECKPOINT_NAME); *name; name++)
        if (path_join(path, directory, *name, error))
            (void)remove(path);
    return true;
}

// The summary comes last, so that its presence means that the run has ended and the rest is
// complete. A run that a signal or the system has cut short has none, and can be resumed.
bool finish_results(Simulation *simulation, Error *error)
{
    if (simulation->ending == ENDED_BY_FAILURE && simulation->failure.status != STATUS_FAILED)
        return true;
    if (!simulation_fetch(simulation, error))
        return false;
    return !simulation->directory ||
           (write_history(simulation, error) &&
            (!wants_last_frame(simulation) || write_frame(simulation, error)) &&
            (!simulation->model.spec->drawing.present || write_profile(simulation, error)) &&
            (!simulation->model.cracks.pieces ||
             write_crack_paths(&simulation->model.cracks, simulation->directory, error)) &&
            write_summary(simulation, error) && remove_checkpoints(simulation->directory, error));
}
