#include "ranks.h"

#include <stdlib.h>

static int variable(const char *name, int otherwise)
{
    const char *text = getenv(name);
    return text && *text ? (int)strtol(text, NULL, 10) : otherwise;
}

static Ranks ranks_of_launcher(void)
{
    Ranks ranks = {
        variable("OMPI_COMM_WORLD_RANK", variable("PMI_RANK", variable("SLURM_PROCID", 0))),
        variable("OMPI_COMM_WORLD_SIZE", variable("PMI_SIZE", variable("SLURM_STEP_NUM_TASKS", 1))),
        variable("OMPI_COMM_WORLD_LOCAL_RANK",
                 variable("MPI_LOCALRANKID", variable("SLURM_LOCALID", 0))),
        variable("OMPI_COMM_WORLD_LOCAL_SIZE",
                 variable("MPI_LOCALNRANKS", variable("SLURM_STEP_TASKS_PER_NODE", 1))),
        0,
        NULL};
    return ranks.size > 1 && ranks.rank >= 0 && ranks.rank < ranks.size
               ? ranks
               : (Ranks){0, 1, 0, 1, 0, NULL};
}

static int deal(Ranks *ranks)
{
    return ranks->rank + ranks->size * ranks->dealt++;
}

#ifdef HAVE_MPI
#include <mpi.h>
#include <pthread.h>
#include <stdatomic.h>
#include <time.h>

// Rank 0 holds the count, and hands it out from a thread of its own, since its workers may be
// deep in a job for minutes.
struct Counter {
    pthread_mutex_t lock; // MPI is called by one thread at a time
    pthread_t clerk;
    atomic_bool closing;
    int next;
};

enum { ASK, ANSWER };

static void nap(void)
{
    nanosleep(&(struct timespec){0, 2000000}, NULL);
}

static void *hand_out(void *argument)
{
    struct Counter *counter = argument;
    for (; !counter->closing; nap()) {
        pthread_mutex_lock(&counter->lock);
        MPI_Status status;
        for (int asked = 0; MPI_Iprobe(MPI_ANY_SOURCE, ASK, MPI_COMM_WORLD, &asked, &status), asked;
             counter->next++) {
            MPI_Recv(NULL, 0, MPI_INT, status.MPI_SOURCE, ASK, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
            MPI_Send(&counter->next, 1, MPI_INT, status.MPI_SOURCE, ANSWER, MPI_COMM_WORLD);
        }
        pthread_mutex_unlock(&counter->lock);
    }
    return NULL;
}

// srun without a PMI plugin sets none of these, and MPI would abort there.
Ranks ranks_open(void)
{
    Ranks ranks = ranks_of_launcher();
    if (ranks.size == 1 ||
        !(getenv("PMIX_RANK") || getenv("PMI_RANK") || getenv("OMPI_COMM_WORLD_RANK")))
        return ranks;
    int provided = 0;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_SERIALIZED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &ranks.rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks.size);
    ranks.counter = calloc(1, sizeof *ranks.counter);
    if (!ranks.counter || pthread_mutex_init(&ranks.counter->lock, NULL) != 0 ||
        (ranks.rank == 0 &&
         pthread_create(&ranks.counter->clerk, NULL, hand_out, ranks.counter) != 0))
        MPI_Abort(MPI_COMM_WORLD, 4);
    return ranks;
}

// It polls, so that the clerk can work and a waiting rank leaves its core to others.
int ranks_agree(const Ranks *ranks, int value)
{
    MPI_Request request = MPI_REQUEST_NULL;
    for (int done = !ranks->counter, begun = 0; !done; begun = 1) {
        nap();
        pthread_mutex_lock(&ranks->counter->lock);
        if (!begun)
            MPI_Iallreduce(MPI_IN_PLACE, &value, 1, MPI_INT, MPI_MAX, MPI_COMM_WORLD, &request);
        MPI_Test(&request, &done, MPI_STATUS_IGNORE);
        pthread_mutex_unlock(&ranks->counter->lock);
    }
    return value;
}

int ranks_take(Ranks *ranks)
{
    if (!ranks->counter)
        return deal(ranks);
    pthread_mutex_lock(&ranks->counter->lock);
    int number = ranks->counter->next++;
    if (ranks->rank > 0)
        MPI_Sendrecv(NULL, 0, MPI_INT, 0, ASK, &number, 1, MPI_INT, 0, ANSWER, MPI_COMM_WORLD,
                     MPI_STATUS_IGNORE);
    pthread_mutex_unlock(&ranks->counter->lock);
    return number;
}

void ranks_close(Ranks *ranks)
{
    if (!ranks->counter)
        return;
    ranks->counter->closing = true;
    if (ranks->rank == 0)
        pthread_join(ranks->counter->clerk, NULL);
    MPI_Finalize();
    free(ranks->counter);
}
#else
Ranks ranks_open(void)
{
    return ranks_of_launcher();
}

int ranks_agree(const Ranks *ranks, int value)
{
    (void)ranks;
    return value;
}

int ranks_take(Ranks *ranks)
{
    return deal(ranks);
}

void ranks_close(Ranks *ranks)
{
    (void)ranks;
}
#endif
