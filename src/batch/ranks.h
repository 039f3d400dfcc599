// The processes that share a sweep: MPI ranks, which take jobs as they become free, or the tasks
// of a launcher without MPI, among which the jobs are dealt. Outside a launcher there is one.
#pragma once

#include <stdbool.h>

typedef struct {
    int rank, size, local_rank, local_size;
    int dealt;           // numbers taken so far, where they are dealt
    struct Group *group; // NULL without MPI
} Ranks;

// If the caller has started MPI, this joins the ranks of its `communicator`, which is a Fortran
// handle, or with NULL all of them. Otherwise MPI is started only if a launcher has set its
// variables. False if a communicator is given that cannot be used.
bool ranks_open(Ranks *ranks, const int *communicator);
// Waits for all MPI ranks, and gives the largest of their values, or `on_failure` if MPI fails.
int ranks_agree(const Ranks *ranks, int value, int on_failure);
// The next of 0, 1, 2 ... that no other rank has. If MPI fails, it is beyond any job.
int ranks_take(Ranks *ranks);
// MPI is ended only if ranks_open started it.
void ranks_close(Ranks *ranks);
