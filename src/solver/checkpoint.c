#include "checkpoint.h"

#include <stdlib.h>
#include <string.h>

#include "../../host/output/archive.h"

// One walk over the state serves both ways.
typedef struct {
    ArchiveWriter *writer;  // or else
    const Archive *archive; // in which a block may be found
    bool wanting;           // to be missing, or of the wrong size
} Transfer;

static void transfer(Transfer *t, const char *name, void *data, size_t size)
{
    size_t stored = 0;
    const void *found = t->writer ? NULL : archive_find(t->archive, name, &stored);
    if (t->writer)
        archive_put(t->writer, name, data, size);
    else if (!found || stored != size)
        t->wanting = true;
    else if (size > 0)
        memcpy(data, found, size);
}

#define TRANSFER(t, name, value) transfer(t, name, &(value), sizeof(value))

// What sets the sizes of the rest.
typedef struct {
    int32_t surface, facets, pairs, candidates, shares, history_rows;
} Sizes;

static void transfer_drawing(Transfer *t, Simulation *simulation)
{
    Drawing *drawing = &simulation->drawing;
    TRANSFER(t, "drawing", drawing->progress);
    TRANSFER(t, "rows passed", drawing->wire.rows_passed);
    for (int index = 0; index < simulation->model.plan.pass_count; index++) {
        char name[24];
        (void)snprintf(name, sizeof name, "pass %d", index);
        transfer(t, name, &drawing->passes[index], offsetof(Steady, profile));
        (void)snprintf(name, sizeof name, "profile %d", index);
        transfer(t, name, drawing->passes[index].profile,
                 sizeof(double[PROFILE_VALUES]) * (size_t)drawing->wire.ray_count);
    }
}

static const char *stored_name(JobArray array)
{
    return array == ARRAY_segments  ? "seams"
           : array == ARRAY_entries ? "members"
           : array == ARRAY_pairs   ? "touches"
                                    : array_name(array);
}

static void transfer_state(Transfer *t, Simulation *simulation)
{
    Job *job = &simulation->model.job;
    History *history = &simulation->history;
    for (JobArray array = 0; array < ARRAY_COUNT; array++)
        if ((array_role(array) == ROLE_STATE && array != ARRAY_rows) || array == ARRAY_reference)
            transfer(t, stored_name(array), array_data(job, array), array_bytes(job, array));
    TRANSFER(t, "duration", job->duration);
    TRANSFER(t, "contact margin", job->contact_margin);
    TRANSFER(t, "crack count", simulation->model.cracks.crack_count);
    TRANSFER(t, "clock", simulation->clock);
    TRANSFER(t, "tracks", simulation->tracks);
    TRANSFER(t, "losses", simulation->deletion.losses);
    TRANSFER(t, "running totals", history->running);
    TRANSFER(t, "external work", history->external_work);
    transfer(t, "history", history->series.values,
             sizeof(double) * (size_t)history->series.column_count *
                 (size_t)history->series.row_count);
    transfer_drawing(t, simulation);
}

// Generated coordinates may differ in their last bit between machines, so only a file's count.
static uint64_t mesh_fingerprint(const Model *model)
{
    const Mesh *mesh = whole_mesh(model);
    unsigned long sum =
        model->cracks.pieces
            ? checksum_add(0, mesh->connectivity, sizeof(int32_t[4]) * (size_t)mesh->element_count)
            : checksum_add(0, model->job.connectivity,
                           array_bytes(&model->job, ARRAY_connectivity));
    for (int index = 0; index < mesh->set_count; index++)
        sum = checksum_add(sum, mesh->sets[index].nodes.items,
                           sizeof(int32_t) * (size_t)mesh->sets[index].nodes.count);
    return model->spec->mesh_file
               ? checksum_add(sum, mesh->coordinates,
                              sizeof *mesh->coordinates * (size_t)mesh->node_count)
               : sum;
}

bool checkpoint_write(Simulation *simulation, Error *error)
{
    const Job *job = &simulation->model.job;
    ArchiveWriter writer;
    char previous[PATH_SIZE];
    char *text = case_text(simulation->model.input);
    bool ok = (text || fail_memory(error)) && handle_fetch_state(&simulation->handle, error) &&
              path_join(previous, simulation->directory, PREVIOUS_CHECKPOINT_NAME, error) &&
              archive_create(&writer, simulation->directory, CHECKPOINT_NAME,
                             CHECKPOINT_FORMAT_VERSION, error);
    if (ok) {
        Transfer t = {.writer = &writer};
        Sizes sizes = {job->surface_room,   job->facet_room, job->pair_room,
                       job->candidate_room, job->share_room, simulation->history.series.row_count};
        archive_put(&writer, "case", text, strlen(text) + 1);
        archive_put(&writer, "mesh", &(uint64_t){mesh_fingerprint(&simulation->model)},
                    sizeof(uint64_t));
        TRANSFER(&t, "sizes", sizes);
        Cracks *cracks = &simulation->model.cracks;
        transfer(&t, "cuts", cracks->cuts, sizeof(Cut) * (size_t)cracks->cut_count);
        transfer(&t, "tips", cracks->tips, sizeof(Tip) * (size_t)cracks->tip_count);
        transfer_state(&t, simulation);
        ok = archive_commit(&writer, previous, error);
    }
    free(text);
    return ok;
}

bool is_same_case(const Case *spec, const char *written)
{
    char *now = case_text(spec);
    bool same = now && strcmp(now, written) == 0;
    Document document = {0};
    Case stored = {0};
    Error error;
    if (now && !same && document_parse(&document, "stored case", written, &error) &&
        case_from_document(&document, ".", &stored, &error)) {
        char *then = case_text(&stored);
        same = then && strcmp(now, then) == 0;
        free(then);
    }
    case_free(&stored);
    document_free(&document);
    free(now);
    return same;
}

static bool check_origin(const Simulation *simulation, const Archive *archive, const char *path,
                         Error *error)
{
    size_t size = 0;
    if (archive->version > CHECKPOINT_FORMAT_VERSION)
        return fail_at(error, path, 0,
                       "this is format version %llu, from a later cupcone; this one reads up to %d",
                       (unsigned long long)archive->version, CHECKPOINT_FORMAT_VERSION);
    const char *text = archive_find(archive, "case", &size);
    if (!text || size == 0 || text[size - 1] != '\0' ||
        !is_same_case(simulation->model.input, text))
        return fail_at(error, path, 0,
                       "the case has changed since this checkpoint, which is of the case.yaml "
                       "beside it; start again with --force");
    const void *mesh = archive_find(archive, "mesh", &size);
    return (mesh && size == sizeof(uint64_t) &&
            memcmp(mesh, &(uint64_t){mesh_fingerprint(&simulation->model)}, size) == 0) ||
           fail_at(error, path, 0,
                   "the mesh has changed since this checkpoint; start again with --force");
}

static bool take_sizes(Simulation *simulation, Sizes sizes)
{
    Job *job = &simulation->model.job;
    job->surface_room = sizes.surface;
    job->facet_room = sizes.facets;
    job->pair_room = sizes.pairs;
    job->candidate_room = sizes.candidates;
    job->share_room = sizes.shares;
    bool ok = job->interface_count == 0 || allocate_contact_lists(job);
    while (ok && simulation->history.series.row_count < sizes.history_rows)
        ok = series_add_row(&simulation->history.series) != NULL;
    return ok;
}

// Makes the cuts again, after those that the case itself gives.
static bool restore_cracks(Simulation *simulation, Transfer *t, Error *error)
{
    Cracks *cracks = &simulation->model.cracks;
    int given = cracks->cut_count;
    size_t size = 0;
    const char *stored = archive_find(t->archive, "cuts", &size);
    for (size_t k = (size_t)given; stored && !t->wanting && k < size / sizeof(Cut); k++) {
        Cut cut;
        memcpy(&cut, stored + k * sizeof cut, sizeof cut);
        t->wanting = !cracks_can_cut(cracks, &cut);
        if (!t->wanting && !cracks_cut(cracks, cut))
            return fail_memory(error);
    }
    stored = archive_find(t->archive, "tips", &size);
    for (; stored && (size_t)cracks->tip_count < size / sizeof(Tip); cracks->tip_count++)
        if (!GROW(cracks->tips, cracks->tip_count))
            return fail_memory(error);
    transfer(t, "tips", cracks->tips, sizeof(Tip) * (size_t)cracks->tip_count);
    return cracks->cut_count == given || simulation_recut(simulation, error);
}

static bool restore(Simulation *simulation, const Archive *archive, const char *path, Error *error)
{
    Model *model = &simulation->model;
    Transfer t = {.archive = archive};
    Sizes sizes = {0};
    TRANSFER(&t, "sizes", sizes);
    if (!restore_cracks(simulation, &t, error))
        return false;
    if (!take_sizes(simulation, sizes))
        return fail_memory(error);
    transfer_state(&t, simulation);
    if (t.wanting)
        return fail_at(error, path, 0,
                       "a part of the checkpoint is missing, or does not fit the case");
    assign_surface_to_patches(&model->job);
    return model->job.interface_count == 0 || list_surfaces(&model->contact, &model->job, error);
}

bool checkpoint_read(Simulation *simulation, const char *path, Error *error)
{
    Archive archive;
    bool ok = archive_read(path, &archive, error);
    if (!ok && error->status == STATUS_BAD_INPUT) {
        const Error cause = *error;
        error_set(error, cause.status,
                  "%.800s; to go on from the one before, if there is one, "
                  "rename " PREVIOUS_CHECKPOINT_NAME " to " CHECKPOINT_NAME,
                  cause.text);
    }
    ok = ok && check_origin(simulation, &archive, path, error) &&
         restore(simulation, &archive, path, error);
    free(archive.bytes.data);
    return ok;
}
