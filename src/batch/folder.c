#include "folder.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <jansson.h>
#include <string.h>
#include <unistd.h>

#include "../../host/store/archive.h"
#include "../run/results.h"

static const char *const BATCH_FILES[] = {"batch.json",  "results.csv",     "trials.csv",
                                          "fit.csv",     "calibrated.yaml", "report.html",
                                          "summary.json"};

// A file system that has no locks is used without: files are still replaced whole.
int folder_lock(const char *directory, Error *error)
{
    char path[PATH_SIZE];
    if (!directory_make(directory, error) || !path_join(path, directory, ".lock", error))
        return -1;
    int file = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (file < 0)
        fail_writing(error, path);
    while (file >= 0 && fcntl(file, F_SETLKW, &(struct flock){.l_type = F_WRLCK}) != 0 &&
           errno == EINTR)
        continue;
    return file;
}

unsigned long document_checksum(unsigned long checksum, const Node *node)
{
    const char *texts[] = {node->key ? node->key : "", node->text ? node->text : ""};
    for (int k = 0; k < 2; k++)
        checksum = checksum_add(checksum, texts[k], strlen(texts[k]) + 1);
    for (const Node *child = node->first; child; child = child->next)
        checksum = document_checksum(checksum, child);
    return checksum_add(checksum, "", 1);
}

FolderUse folder_use(const char *directory, unsigned long fingerprint)
{
    char path[PATH_SIZE];
    Error error;
    json_t *mark =
        path_join(path, directory, BATCH_FILES[0], &error) ? json_load_file(path, 0, NULL) : NULL;
    bool ours =
        mark && json_integer_value(json_object_get(mark, "fingerprint")) == (json_int_t)fingerprint;
    json_decref(mark);
    for (int k = 0; !ours && k < COUNT_OF(BATCH_FILES); k++)
        if (path_join(path, directory, BATCH_FILES[k], &error) && file_exists(path))
            return FOLDER_OTHERS;
    return ours ? FOLDER_OURS : FOLDER_EMPTY;
}

bool fail_occupied(const char *directory, Error *error)
{
    return fail(error, STATUS_BAD_INPUT,
                "%s holds earlier results, of another case or other values; replace them with "
                "--force, or choose another directory with -o",
                directory);
}

// Anything of the user's in a job's folder stays, and so keeps the folder.
static bool remove_jobs(const char *directory, Error *error)
{
    char jobs[PATH_SIZE];
    char path[PATH_SIZE];
    DIR *listing = path_join(jobs, directory, "jobs", error) ? opendir(jobs) : NULL;
    bool ok = true;
    for (const struct dirent *entry = NULL; ok && listing && (entry = readdir(listing));) {
        if (entry->d_name[strspn(entry->d_name, "0123456789")])
            continue;
        ok = path_join(path, jobs, entry->d_name, error) && remove_results(path, error);
        (void)rmdir(path);
    }
    if (listing)
        closedir(listing);
    return ok;
}

bool folder_claim(const char *directory, unsigned long fingerprint, Error *error)
{
    char path[PATH_SIZE];
    for (int k = 0; k < COUNT_OF(BATCH_FILES); k++)
        if (path_join(path, directory, BATCH_FILES[k], error))
            (void)remove(path);
    Draft draft;
    if (!remove_jobs(directory, error) || !draft_open(&draft, directory, BATCH_FILES[0], error))
        return false;
    (void)fprintf(draft.stream, "{\"format_version\": %d, \"fingerprint\": %lu}\n",
                  BATCH_FORMAT_VERSION, fingerprint);
    return draft_commit(&draft, error);
}

bool job_directory(char path[PATH_SIZE], const char *directory, int job, Error *error)
{
    char name[32];
    (void)snprintf(name, sizeof name, "jobs/%04d", job + 1);
    return path_join(path, directory, name, error);
}
