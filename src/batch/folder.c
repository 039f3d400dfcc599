#include "folder.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "../../host/base/checksum.h"
#include "../../host/output/json.h"
#include "../run/record.h"

#define MARK_NAME "batch.json"

Contents contents_of(const Simulation *simulation)
{
    Contents contents = {
        simulation->domain.input->mesh_file ? simulation->domain.mesh.source.checksum : 0, 0};
    for (const CaseTable *table = simulation->domain.input->tables; table; table = table->next)
        contents.tables =
            checksum_add(contents.tables, table->rows.values,
                         sizeof(double) * (size_t)table->rows.count * (size_t)table->rows.width);
    return contents;
}

void contents_add(Contents *sum, Contents more)
{
    sum->meshes = checksum_add(sum->meshes, &(uint32_t){(uint32_t)more.meshes}, sizeof(uint32_t));
    sum->tables = checksum_add(sum->tables, &(uint32_t){(uint32_t)more.tables}, sizeof(uint32_t));
}

unsigned long document_checksum(unsigned long checksum, const Node *node, bool paths)
{
    bool skipped = !paths && node->key && strcmp(node->key, "file") == 0;
    const char *texts[] = {node->key ? node->key : "", node->text && !skipped ? node->text : ""};
    for (int k = 0; k < 2; k++)
        checksum = checksum_add(checksum, texts[k], strlen(texts[k]) + 1);
    for (const Node *child = node->first; child; child = child->next)
        checksum = document_checksum(checksum, child, paths);
    return checksum_add(checksum, "", 1);
}

void identify_search(Identity *identity, const Document *document)
{
    identity->fingerprint = document_checksum(1, document->root, true);
    identity->definition = document_checksum(1, document->root, false);
}

static json_t *load_mark(const char *directory)
{
    char path[PATH_SIZE];
    Error unused;
    return path_join(path, directory, MARK_NAME, &unused) ? json_load_file(path, 0, NULL) : NULL;
}

bool folder_lacks_contents(const char *directory)
{
    json_t *mark = load_mark(directory);
    bool lacks = mark && !json_object_get(mark, "definition");
    json_decref(mark);
    return lacks;
}

static bool holds(const json_t *mark, const char *key, unsigned long checksum)
{
    return json_is_integer(json_object_get(mark, key)) &&
           json_integer_value(json_object_get(mark, key)) == (json_int_t)checksum;
}

// How the batch that the mark is of differs from this one; NULL if it does not.
static const char *difference(const json_t *mark, const Identity *own)
{
    bool complete = json_object_get(mark, "definition");
    if (complete ? !holds(mark, "definition", own->definition)
                 : !holds(mark, "fingerprint", own->fingerprint))
        return "of another case or other values";
    if (complete && !holds(mark, "meshes", own->contents.meshes))
        return "but the mesh has changed since";
    if (complete ? !holds(mark, "tables", own->contents.tables) : own->has_other_tables)
        return "but a table has changed since";
    return complete && !holds(mark, "data", own->data) ? "but the measured data have changed since"
                                                       : NULL;
}

static bool write_mark(const Folder *folder, Error *error)
{
    const Identity *own = &folder->identity;
    json_t *mark = json_pack(
        "{si sb sI sI sI sI sI}", "format_version", BATCH_FORMAT_VERSION, "legacy_methods",
        folder->legacy, "fingerprint", (json_int_t)own->fingerprint, "definition",
        (json_int_t)own->definition, "meshes", (json_int_t)own->contents.meshes, "tables",
        (json_int_t)own->contents.tables, "data", (json_int_t)own->data);
    bool ok = (mark || fail_memory(error)) && json_save(mark, folder->directory, MARK_NAME, error);
    json_decref(mark);
    return ok;
}

// What opening the folder has found out so far.
typedef struct {
    const Folder *folder;
    bool had_batch, jobs_have_results;
} Opening;

// A folder whose number is no job of this batch is looked at only if it may be an earlier batch's.
static bool visit_job(Opening *opening, const char *path, long number, bool removes, Error *error)
{
    const Folder *folder = opening->folder;
    bool is_own = number >= 1 && number <= folder->job_count;
    if (!is_own && !opening->had_batch)
        return true;
    Record record;
    bool ok = record_open(&record, path, opening->had_batch, error) &&
              (removes ? record_clear(&record, BY_RUN, error)
                       : record_check(&record, is_own ? folder->job_files : NULL, BY_RUN,
                                      folder->inputs, error));
    opening->jobs_have_results |= ok && record_any_result(&record, BY_RUN);
    record_close(&record);
    if (ok && removes)
        (void)rmdir(path);
    return ok;
}

// Checks each job's folder, or removes its results. Anything of the user's stays, and keeps the
// folder.
static bool visit_jobs(Opening *opening, bool removes, Error *error)
{
    char jobs[PATH_SIZE];
    DIR *listing =
        path_join(jobs, opening->folder->directory, "jobs", error) ? opendir(jobs) : NULL;
    bool ok = true;
    for (const struct dirent *entry = NULL; ok && listing && (entry = readdir(listing));) {
        char name[32];
        char path[PATH_SIZE];
        long number = strtol(entry->d_name, NULL, 10);
        (void)snprintf(name, sizeof name, "%04ld", number);
        if (strcmp(name, entry->d_name) == 0)
            ok = path_join(path, jobs, name, error) &&
                 visit_job(opening, path, number, removes, error);
    }
    if (listing)
        closedir(listing);
    return ok;
}

// Jobs go on by themselves, and a search when it is told to. Shards start at different times,
// so for them, as with `resume`, `force` clears only another batch's results.
static bool decide(Folder *folder, const Record *record, Opening *opening, Error *error)
{
    json_t *mark = load_mark(folder->directory);
    const char *other = difference(mark, &folder->identity);
    opening->had_batch = json_object_get(mark, "fingerprint");
    bool legacy = !json_is_false(json_object_get(mark, "legacy_methods"));
    json_decref(mark);
    bool has_jobs = folder->job_count > 0;
    folder->continues =
        !other && (folder->resume || (has_jobs && (!folder->force || folder->parts > 1)));
    folder->legacy = folder->continues && legacy;
    if (folder->continues)
        return true;
    if (!owner_check_alone(&folder->owner, error) || !visit_jobs(opening, false, error))
        return false;
    if (folder->force || !(record_any_result(record, BY_BATCH) || opening->jobs_have_results))
        return true;
    if (!other)
        return fail(error, STATUS_BAD_INPUT,
                    "%s holds earlier results; go on with --resume, or replace them with --force",
                    folder->directory);
    return fail(error, STATUS_BAD_INPUT,
                "%s holds earlier results, %s; replace them with --force, or choose another "
                "directory with -o",
                folder->directory, other);
}

static json_t *planned_files(BatchKind kind)
{
    static const char *const FILES[][6] = {
        [BATCH_SWEEP] = {"results.csv"},
        [BATCH_CALIBRATION] = {"trials.csv", "fit.csv", "calibrated.yaml", "runs.jsonl",
                               "summary.json"},
        [BATCH_OPTIMISATION] = {"trials.csv", "optimised.yaml", "summary.json"},
        [BATCH_VERIFICATION] = {"results.csv", "summary.json"}};
    json_t *planned = json_pack("{sn sn}", MARK_NAME, "report.html");
    for (const char *const *name = FILES[kind]; *name; name++)
        json_object_set_new(planned, *name, json_null());
    return planned;
}

static bool prepare(Folder *folder, Record *record, Error *error)
{
    Opening opening = {folder};
    json_t *planned = planned_files(folder->kind);
    bool ok =
        (planned || fail_memory(error)) && decide(folder, record, &opening, error) &&
        record_check(record, planned, folder->continues ? 0 : BY_BATCH, folder->inputs, error) &&
        (folder->continues ||
         (visit_jobs(&opening, true, error) && record_clear(record, BY_BATCH, error))) &&
        record_plan(record, planned, error) && write_mark(folder, error);
    json_decref(planned);
    return ok;
}

// A part is claimed within the turn, so any other owner is one whose batch is in the folder.
bool folder_open(Folder *folder, Error *error)
{
    Lock turn = {0};
    Record record = {0};
    bool ok = owner_make_directory(&folder->owner, folder->directory, error) &&
              folder_take_turn(folder->directory, &turn, error) &&
              owner_claim(&folder->owner, folder->part, folder->parts, error) &&
              record_open(&record, folder->directory, false, error) &&
              prepare(folder, &record, error);
    record_close(&record);
    if (!ok)
        lock_release(&folder->owner.lock);
    lock_release(&turn);
    return ok;
}

void folder_close(Folder *folder)
{
    owner_release(&folder->owner);
    json_decref(folder->job_files);
    json_decref(folder->inputs);
}

bool folder_take_turn(const char *directory, Lock *turn, Error *error)
{
    return lock_wait(turn, directory, ".cupcone-turn", error);
}

bool job_directory(char path[PATH_SIZE], const char *directory, int job, Error *error)
{
    char name[32];
    (void)snprintf(name, sizeof name, "jobs/%04d", job + 1);
    return path_join(path, directory, name, error);
}
