#include "owner.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define OWNER_PREFIX ".cupcone-owner-"

static bool fail_in_use(const Owner *owner, const LockHolder *holder, Error *error)
{
    return fail(error, STATUS_BAD_INPUT,
                "%.500s is in use by another cupcone, %s; wait for it to end, or choose another "
                "directory with -o",
                owner->directory, holder->text);
}

// The owners of a folder that is divided into `parts` are passed over.
static bool check_others(const Owner *owner, int parts, Error *error)
{
    DIR *listing = opendir(owner->directory);
    bool ok = true;
    for (const struct dirent *entry = NULL; ok && listing && (entry = readdir(listing));) {
        char path[PATH_SIZE];
        LockHolder holder;
        if (strncmp(entry->d_name, OWNER_PREFIX, strlen(OWNER_PREFIX)) != 0 ||
            strtol(strrchr(entry->d_name, '-') + 1, NULL, 10) == parts)
            continue;
        ok = path_join(path, owner->directory, entry->d_name, error) &&
             (strcmp(path, owner->lock.path) == 0 || !lock_is_held(path, &holder) ||
              fail_in_use(owner, &holder, error));
    }
    if (listing)
        closedir(listing);
    return ok;
}

// Cuts the path's last name off. False if nothing is left.
static bool go_up(char *path)
{
    char *slash = strrchr(path, '/');
    *(slash ? slash : path) = '\0';
    return *path;
}

bool owner_make_directory(Owner *owner, const char *directory, Error *error)
{
    char there[PATH_SIZE];
    if (!*directory || snprintf(there, PATH_SIZE, "%s", directory) >= PATH_SIZE)
        return fail(error, STATUS_BAD_INPUT,
                    "the name of the results' directory is empty or too long");
    memcpy(owner->directory, there, PATH_SIZE);
    while (!file_exists(there) && go_up(there))
        continue;
    owner->existed = strlen(there);
    return directory_make(directory, error);
}

bool owner_claim(Owner *owner, int part, int parts, Error *error)
{
    char name[64];
    LockHolder holder;
    (void)snprintf(name, sizeof name, OWNER_PREFIX "%d-of-%d", part + 1, parts);
    return lock_try(&owner->lock, owner->directory, name, &holder, error) &&
           (owner->lock.held || fail_in_use(owner, &holder, error)) &&
           check_others(owner, parts, error);
}

bool owner_check_alone(const Owner *owner, Error *error)
{
    return check_others(owner, 0, error);
}

void owner_release(Owner *owner)
{
    char path[PATH_SIZE];
    lock_release(&owner->lock);
    memcpy(path, owner->directory, PATH_SIZE);
    while (strlen(path) > owner->existed && (rmdir(path) == 0 || !file_exists(path)) && go_up(path))
        continue;
}
