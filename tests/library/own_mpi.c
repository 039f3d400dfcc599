// A program that has started MPI itself, at the level of thread support that its argument names.
// All ranks share one sweep, then each pair of ranks another, and MPI must still work afterwards.
#include <mpi.h>
#include <string.h>

#include "../../src/cupcone.h"
#include "../check.h"

static void count_job(void *context, int job, const char *failure, double progress)
{
    CHECK(job >= 0 && !failure && progress >= 0);
    ++*(int *)context;
}

static void sweep(MPI_Comm ranks, const char *directory)
{
    const char *variation = "initial_velocity.all.y=-1e5:-2e5:7";
    int own = 0;
    const CupconeSweep request = {&variation, 1, .joins_ranks = true, .job_ended = count_job,
                                  .context = &own};
    const CupconeOptions options = {.directory = directory, .backend = "cpu", .threads = 1};
    const CupconeTemplate *shipped = cupcone_templates();
    while (strcmp(shipped->name, "taylor_bar") != 0)
        shipped++;
    CupconeCase *input = NULL;
    CupconeError error;
    CupconeCounts counts = {0};
    CHECK(cupcone_case_parse("bar", shipped->yaml, &input, &error) == CUPCONE_OK &&
          cupcone_case_set(input, "mesh.element_size=1.6", &error) == CUPCONE_OK &&
          cupcone_case_set(input, "output={frames: 0, rows: 10}", &error) == CUPCONE_OK);
    CHECK((ranks == MPI_COMM_WORLD ? cupcone_sweep(input, &request, &options, &counts, &error)
                                   : cupcone_sweep_among(MPI_Comm_c2f(ranks), input, &request,
                                                         &options, &counts, &error)) == CUPCONE_OK);
    int all = 0;
    MPI_Allreduce(&own, &all, 1, MPI_INT, MPI_SUM, ranks);
    CHECK(counts.done == 7 && all == 7);
    cupcone_case_free(input);
}

int main(int argc, char **argv)
{
    int rank = 0;
    int ended = 1;
    MPI_Comm pair = MPI_COMM_NULL;
    bool single = strcmp(argv[argc - 1], "single") == 0;
    MPI_Init_thread(NULL, NULL, single ? MPI_THREAD_SINGLE : MPI_THREAD_SERIALIZED, &(int){0});
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_split(MPI_COMM_WORLD, rank / 2, rank, &pair);
    sweep(MPI_COMM_WORLD, "all");
    sweep(pair, rank < 2 ? "first" : "second");
    MPI_Finalized(&ended);
    CHECK(!ended && MPI_Finalize() == MPI_SUCCESS);
    return check_summary();
}
