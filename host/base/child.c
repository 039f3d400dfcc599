#include "child.h"

#include <errno.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

// The child dies quietly, with none of its parent's handlers.
static void prepare_child(unsigned seconds)
{
    static const int SIGNALS[] = {SIGALRM, SIGSEGV, SIGBUS, SIGABRT, SIGFPE};
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    for (unsigned k = 0; k < sizeof SIGNALS / sizeof *SIGNALS; k++)
        (void)signal(SIGNALS[k], SIG_DFL);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    close(STDERR_FILENO);
    alarm(seconds);
}

// The answer comes by a pipe, since a program that embeds the library may reap children itself.
bool returns_in_child(void (*call)(const void *), const void *argument, unsigned seconds)
{
    int ends[2];
    if (pipe(ends) != 0)
        return true;
    pid_t child = fork();
    if (child == 0) {
        prepare_child(seconds);
        call(argument);
        _exit(write(ends[1], "", 1) != 1);
    }
    close(ends[1]);
    char byte = 0;
    ssize_t count = 0;
    while (child > 0 && (count = read(ends[0], &byte, 1)) < 0 && errno == EINTR)
        continue;
    close(ends[0]);
    while (child > 0 && waitpid(child, NULL, 0) < 0 && errno == EINTR)
        continue;
    return child < 0 || count == 1;
}
