// The processes that share a sweep: MPI ranks, which take jobs as they become free, or the tasks
// of a launcher without MPI, among which the jobs are dealt. Outside a launcher there is one.
#pragma once

#include <stdbool.h>

typedef struct {
    int rank, size, local_rank, local_size;
    int dealt;               // numbers taken so far, without MPI
    struct Counter *counter; // NULL without MPI
} Ranks;

// MPI is started only if a launcher has set its variables.
Ranks ranks_open(void);
// Waits for all MPI ranks, and gives the largest of their values.
int ranks_agree(const Ranks *ranks, int value);
// The next of 0, 1, 2 ... that no other rank has.
int ranks_take(Ranks *ranks);
void ranks_close(Ranks *ranks);
