// A lock between processes, which may be on different machines. It is a file that only one of them
// can create, so it needs no locks of the file system. The file of a process that has died is taken
// over.
#pragma once

#include <pthread.h>

#include "file.h"

// Zero-initialise one. It must not move while it is held.
typedef struct {
    char path[PATH_SIZE];
    int file;
    bool held, beats;
    pthread_t heart;
    pthread_mutex_t mutex;
    pthread_cond_t released;
} Lock;

// As in "process 4711 on node12".
typedef struct {
    char text[320];
} LockHolder;

// Succeeds without holding the lock if another process has it, and then says which.
bool lock_try(Lock *lock, const char *directory, const char *name, LockHolder *holder,
              Error *error);
bool lock_wait(Lock *lock, const char *directory, const char *name, Error *error);
// Does nothing unless it is held.
void lock_release(Lock *lock);

bool lock_is_held(const char *path, LockHolder *holder);
