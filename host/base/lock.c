// Whether a holder lives is learnt in the surest way there is: by its flock; failing that, on the
// same machine, by its process number; and on another, by watching whether it still touches the
// file. No two machines' clocks are compared.
#include "lock.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

// A holder touches its file each second, and is given up after ten seconds of naps.
enum { NAP_NANOSECONDS = 10 * 1000 * 1000, NAPS_WATCHED = 1000, HOST_SIZE = 256 };

typedef enum { HOLDER_GONE, HOLDER_LIVES, HOLDER_UNKNOWN } Holder;

static void nap(void)
{
    nanosleep(&(struct timespec){0, NAP_NANOSECONDS}, NULL);
}

static void name_this_host(char host[HOST_SIZE])
{
    memset(host, 0, HOST_SIZE);
    (void)gethostname(host, HOST_SIZE - 1);
}

static bool is_at(int file, const char *path)
{
    struct stat own;
    struct stat there;
    return fstat(file, &own) == 0 && stat(path, &there) == 0 && own.st_ino == there.st_ino;
}

// A file that is still empty is being made.
static Holder judge(int file, LockHolder *holder)
{
    char host[HOST_SIZE];
    bool locked = flock(file, LOCK_EX | LOCK_NB) == 0;
    bool busy = !locked && errno == EWOULDBLOCK;
    *holder = (LockHolder){0};
    if (read(file, holder->text, sizeof holder->text - 1) <= 0)
        (void)snprintf(holder->text, sizeof holder->text, "just starting");
    name_this_host(host);
    char *rest = NULL;
    long process = strtol(holder->text + strcspn(holder->text, " "), &rest, 10);
    if (busy || strncmp(rest, " on ", 4) != 0 || strcmp(rest + 4, host) != 0)
        return busy ? HOLDER_LIVES : HOLDER_UNKNOWN;
    return locked || process <= 0 || (kill((pid_t)process, 0) != 0 && errno == ESRCH)
               ? HOLDER_GONE
               : HOLDER_LIVES;
}

// The file is opened anew each time, since only that makes NFS ask for its time.
bool lock_is_held(const char *path, LockHolder *holder)
{
    struct stat first = {0};
    for (int naps = 0;; naps++, nap()) {
        struct stat now = {0};
        int file = open(path, O_RDWR | O_CLOEXEC);
        file = file < 0 && errno == EACCES ? open(path, O_RDONLY | O_CLOEXEC) : file;
        if (file < 0)
            return false;
        Holder state = judge(file, holder);
        (void)fstat(file, &now);
        first = naps == 0 || first.st_size == 0 ? now : first;
        if (state == HOLDER_UNKNOWN && (now.st_mtim.tv_sec != first.st_mtim.tv_sec ||
                                        now.st_mtim.tv_nsec != first.st_mtim.tv_nsec))
            state = HOLDER_LIVES;
        else if (state == HOLDER_UNKNOWN && naps == NAPS_WATCHED)
            state = HOLDER_GONE;
        if (state == HOLDER_GONE && is_at(file, path))
            (void)unlink(path);
        close(file);
        if (state != HOLDER_UNKNOWN)
            return state == HOLDER_LIVES;
    }
}

static void *beat(void *argument)
{
    Lock *lock = argument;
    pthread_mutex_lock(&lock->mutex);
    while (lock->held) {
        struct timespec next;
        clock_gettime(CLOCK_REALTIME, &next);
        next.tv_sec++;
        if (pthread_cond_timedwait(&lock->released, &lock->mutex, &next) == ETIMEDOUT)
            (void)futimens(lock->file, NULL);
    }
    pthread_mutex_unlock(&lock->mutex);
    return NULL;
}

// A file system may refuse the flock, and a full one the text; the lock holds without them.
static void hold(Lock *lock)
{
    char host[HOST_SIZE];
    name_this_host(host);
    while (flock(lock->file, LOCK_EX) != 0 && errno == EINTR)
        continue;
    (void)dprintf(lock->file, "process %ld on %s", (long)getpid(), host);
    lock->held = true;
    pthread_mutex_init(&lock->mutex, NULL);
    pthread_cond_init(&lock->released, NULL);
    lock->beats = pthread_create(&lock->heart, NULL, beat, lock) == 0;
}

bool lock_try(Lock *lock, const char *directory, const char *name, LockHolder *holder, Error *error)
{
    *holder = (LockHolder){0};
    if (!path_join(lock->path, directory, name, error))
        return false;
    for (int tries = 0;
         (lock->file = open(lock->path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666)) < 0;
         tries++) {
        if (errno != EEXIST || tries == 100)
            return fail_writing(error, lock->path);
        if (lock_is_held(lock->path, holder))
            return true;
    }
    hold(lock);
    return true;
}

bool lock_wait(Lock *lock, const char *directory, const char *name, Error *error)
{
    LockHolder holder;
    while (lock_try(lock, directory, name, &holder, error) && !lock->held)
        nap();
    return lock->held;
}

void lock_release(Lock *lock)
{
    if (!lock->held)
        return;
    pthread_mutex_lock(&lock->mutex);
    lock->held = false;
    pthread_cond_signal(&lock->released);
    pthread_mutex_unlock(&lock->mutex);
    if (lock->beats)
        pthread_join(lock->heart, NULL);
    if (is_at(lock->file, lock->path))
        (void)unlink(lock->path);
    close(lock->file);
    pthread_cond_destroy(&lock->released);
    pthread_mutex_destroy(&lock->mutex);
}
