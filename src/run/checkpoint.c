#include "checkpoint.h"

#include <stdlib.h>
#include <string.h>

#include "checkpoint_1.h"

static bool transfer_run(Run *run, Store *store, Error *error)
{
    TRANSFER(store, "frames/frames_written", run->frames_written);
    TRANSFER(store, "frames/next_frame", run->next_frame);
    TRANSFER(store, "frames/frame_step", run->frame_step);
    if (run->frames_written < 0 || run->next_frame < 0)
        store_refuse(store, "frames");
    return simulation_transfer(&run->simulation, store, error);
}

bool checkpoint_write(Run *run, Error *error)
{
    Store store = {0};
    char previous[PATH_SIZE];
    char *text = case_text(run->simulation.domain.input);
    if (text)
        store_put_text(&store, "case", text);
    bool ok = (text || fail_memory(error)) && transfer_run(run, &store, error) &&
              path_join(previous, run->directory, PREVIOUS_CHECKPOINT_NAME, error) &&
              archive_write(&store, CHECKPOINT_FORMAT_VERSION, run->directory, CHECKPOINT_NAME,
                            previous, error);
    store_free(&store);
    free(text);
    return ok;
}

static bool parse_stored_case(const char *written, const Case *spec, bool mesh_is_checked,
                              Document *stored, Error *error)
{
    if (!document_parse(stored, "stored case", written, error))
        return false;
    Node *file = node_child(node_child(stored->root, "mesh"), "file");
    if (file && file->text && spec->mesh_file && (mesh_is_checked || !file_exists(file->text)))
        file->text = spec->mesh_file;
    return true;
}

// A release that had no key `remesh` wrote its default size for a wire in place of `auto`.
static void restore_automatic_size(const Case *spec, Case *stored)
{
    const Node *drawing = node_child(stored->document->root, "drawing");
    if (drawing && !node_child(drawing, "remesh") && isnan(spec->specimen.element_size) &&
        stored->specimen.element_size == whole_wire_size(stored))
        stored->specimen.element_size = NAN;
}

bool is_same_case(const Case *spec, const char *written, bool mesh_is_checked)
{
    char *now = case_text(spec);
    bool same = now && strcmp(now, written) == 0;
    Document document = {0};
    Case stored = {0};
    Error error;
    if (now && !same && parse_stored_case(written, spec, mesh_is_checked, &document, &error) &&
        case_from_document(&document, ".", &stored, &error)) {
        restore_automatic_size(spec, &stored);
        char *then = case_text(&stored);
        same = then && strcmp(now, then) == 0;
        free(then);
    }
    case_free(&stored);
    document_free(&document);
    free(now);
    return same;
}

// Of format 1, this is only what is needed to create the simulation.
static bool read_store(const char *path, Archive *archive, Store *store, Error *error)
{
    bool ok = archive_read(path, archive, error);
    if (ok && archive->version > CHECKPOINT_FORMAT_VERSION)
        return fail_at(error, path, 0,
                       "this is format version %llu, from a later cupcone; this one reads up to %d",
                       (unsigned long long)archive->version, CHECKPOINT_FORMAT_VERSION);
    if (ok && archive->version == 1)
        migrate_head_1(archive, store);
    else
        ok = ok && archive_unpack(archive, store, error);
    store->reading = true;
    if (!ok && error->status == STATUS_BAD_INPUT) {
        const Error cause = *error;
        error_set(error, cause.status,
                  "%.800s; to go on from the one before, if there is one, "
                  "rename " PREVIOUS_CHECKPOINT_NAME " to " CHECKPOINT_NAME,
                  cause.text);
    }
    return ok;
}

static bool restore(Run *run, const Case *spec, const Archive *archive, Store *store, Error *error)
{
    const char *text = store_get_text(store, "case");
    if (!text || !is_same_case(spec, text, true))
        return fail_at(error, archive->path, 0,
                       "the case%s has changed since this checkpoint, which is of the case.yaml "
                       "beside it; start again with --force",
                       spec->tables ? " or a table" : "");
    if (!simulation_create(&run->simulation, spec, all_features(), store, NULL, error))
        return false;
    if (archive->version == 1) {
        store->reading = false;
        migrate_state_1(archive, &run->simulation, store);
        store->reading = true;
    }
    // These have no default that could be right.
    for (const char *const *name = PATH("clock/step", "nodes/position", "elements/strain"); *name;
         name++)
        if (!store_find(store, *name))
            store_refuse(store, *name);
    return !store->misfit && transfer_run(run, store, error);
}

bool checkpoint_resume(Run *run, const Case *spec, const char *path, Error *error)
{
    Archive archive;
    Store store = {0};
    bool ok =
        read_store(path, &archive, &store, error) && restore(run, spec, &archive, &store, error);
    if (store.misfit && strcmp(store.misfit, "mesh") == 0)
        ok = fail_at(error, path, 0,
                     "the mesh has changed since this checkpoint; start again with --force");
    else if (store.misfit)
        ok = fail_at(error, path, 0, "its '%s' is missing, or does not fit the case", store.misfit);
    store_free(&store);
    free(archive.bytes.data);
    return ok;
}
