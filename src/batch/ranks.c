#include "ranks.h"

#include <stdlib.h>

static int variable(const char *name, int otherwise)
{
    const char *text = getenv(name);
    return text && *text ? (int)strtol(text, NULL, 10) : otherwise;
}

static Ranks ranks_of_launcher(void)
{
    Ranks ranks = {variable("OMPI_COMM_WORLD_RANK",
                            variable("PMI_RANK",
                                     variable("MV2_COMM_WORLD_RANK", variable("SLURM_PROCID", 0)))),
                   variable("OMPI_COMM_WORLD_SIZE",
                            variable("PMI_SIZE", variable("MV2_COMM_WORLD_SIZE",
                                                          variable("SLURM_STEP_NUM_TASKS", 1)))),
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
#include <limits.h>
#include <mpi.h>
#include <pthread.h>
#include <stdatomic.h>
#include <time.h>

// Rank 0 holds the count, and hands it out from a thread of its own, since its workers may be
// deep in a job for minutes. Where MPI allows no other thread to call it, the jobs are dealt.
struct Group {
    MPI_Comm ranks; // a copy of the caller's, so that our messages cannot meet theirs
    bool owns_mpi, counts, has_clerk;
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

static bool is_asked(const struct Group *group, MPI_Status *status)
{
    int asked = 0;
    return MPI_Iprobe(MPI_ANY_SOURCE, ASK, group->ranks, &asked, status) == MPI_SUCCESS && asked;
}

static void *hand_out(void *argument)
{
    struct Group *group = argument;
    for (; !group->closing; nap()) {
        pthread_mutex_lock(&group->lock);
        for (MPI_Status status; is_asked(group, &status); group->next++) {
            MPI_Recv(NULL, 0, MPI_INT, status.MPI_SOURCE, ASK, group->ranks, MPI_STATUS_IGNORE);
            MPI_Send(&group->next, 1, MPI_INT, status.MPI_SOURCE, ANSWER, group->ranks);
        }
        pthread_mutex_unlock(&group->lock);
    }
    return NULL;
}

// Under a launcher that it cannot talk to, such as srun without a PMI plugin, MPI may abort.
static bool is_under_mpi_launcher(const Ranks *ranks)
{
#ifdef OPEN_MPI
    bool own = getenv("OMPI_COMM_WORLD_RANK");
#else
    bool own = getenv("PMI_RANK");
#endif
    return ranks->size > 1 && (own || getenv("PMIX_RANK"));
}

// Or else it takes each process for a whole world, and all would be rank 0.
static bool has_joined_launcher(const Ranks *ranks)
{
    int size = 0;
    return MPI_Comm_size(MPI_COMM_WORLD, &size) == MPI_SUCCESS && size == ranks->size;
}

static void find_place_on_node(Ranks *ranks, MPI_Comm all)
{
    MPI_Comm node = MPI_COMM_NULL;
    if (MPI_Comm_split_type(all, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node) != MPI_SUCCESS)
        return;
    MPI_Comm_rank(node, &ranks->local_rank);
    MPI_Comm_size(node, &ranks->local_size);
    MPI_Comm_free(&node);
}

static void join(Ranks *ranks)
{
    struct Group *group = ranks->group;
    int level = MPI_THREAD_SINGLE;
    MPI_Comm_set_errhandler(group->ranks, MPI_ERRORS_RETURN);
    MPI_Comm_rank(group->ranks, &ranks->rank);
    MPI_Comm_size(group->ranks, &ranks->size);
    MPI_Query_thread(&level);
    find_place_on_node(ranks, group->ranks);
    bool able = level >= MPI_THREAD_SERIALIZED;
    if (able && ranks->rank == 0)
        able = group->has_clerk = pthread_create(&group->clerk, NULL, hand_out, group) == 0;
    group->counts = ranks_agree(ranks, !able, 1) == 0;
}

bool ranks_open(Ranks *ranks, const int *communicator)
{
    int started = 0;
    int ended = 0;
    *ranks = ranks_of_launcher();
    MPI_Initialized(&started);
    MPI_Finalized(&ended);
    if (ended || (!started && (communicator || !is_under_mpi_launcher(ranks))))
        return !communicator;
    struct Group *group = ranks->group = malloc(sizeof *group);
    if (!group)
        return false;
    *group = (struct Group){
        .ranks = MPI_COMM_NULL, .owns_mpi = !started, .lock = PTHREAD_MUTEX_INITIALIZER};
    if (group->owns_mpi)
        MPI_Init_thread(NULL, NULL, MPI_THREAD_SERIALIZED, &(int){0});
    if (group->owns_mpi && !has_joined_launcher(ranks)) {
        ranks_close(ranks);
        ranks->group = NULL;
        return true;
    }
    MPI_Comm given = communicator ? MPI_Comm_f2c(*communicator) : MPI_COMM_WORLD;
    if (given == MPI_COMM_NULL || MPI_Comm_dup(given, &group->ranks) != MPI_SUCCESS)
        return false;
    join(ranks);
    return true;
}

// It polls, so that the clerk can work and a waiting rank leaves its core to others.
int ranks_agree(const Ranks *ranks, int value, int on_failure)
{
    struct Group *group = ranks->group;
    MPI_Request request = MPI_REQUEST_NULL;
    bool ok = true;
    for (int done = !group, begun = 0; ok && !done; begun = 1) {
        nap();
        pthread_mutex_lock(&group->lock);
        ok = (begun || MPI_Iallreduce(MPI_IN_PLACE, &value, 1, MPI_INT, MPI_MAX, group->ranks,
                                      &request) == MPI_SUCCESS) &&
             MPI_Test(&request, &done, MPI_STATUS_IGNORE) == MPI_SUCCESS;
        pthread_mutex_unlock(&group->lock);
    }
    return ok ? value : on_failure;
}

int ranks_take(Ranks *ranks)
{
    struct Group *group = ranks->group;
    if (!group || !group->counts)
        return deal(ranks);
    pthread_mutex_lock(&group->lock);
    int number = group->next++;
    if (ranks->rank > 0 && MPI_Sendrecv(NULL, 0, MPI_INT, 0, ASK, &number, 1, MPI_INT, 0, ANSWER,
                                        group->ranks, MPI_STATUS_IGNORE) != MPI_SUCCESS)
        number = INT_MAX;
    pthread_mutex_unlock(&group->lock);
    return number;
}

void ranks_close(Ranks *ranks)
{
    struct Group *group = ranks->group;
    if (!group)
        return;
    group->closing = true;
    if (group->has_clerk)
        pthread_join(group->clerk, NULL);
    if (group->ranks != MPI_COMM_NULL)
        MPI_Comm_free(&group->ranks);
    if (group->owns_mpi)
        MPI_Finalize();
    free(group);
}
#else
bool ranks_open(Ranks *ranks, const int *communicator)
{
    *ranks = ranks_of_launcher();
    return !communicator;
}

int ranks_agree(const Ranks *ranks, int value, int on_failure)
{
    (void)ranks;
    (void)on_failure;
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
