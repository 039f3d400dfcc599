// Where things are in a job's arrays. Included by job.h.
#pragma once

KERNEL int job_dimension(const Job *job)
{
    return job->geometry == SOLID ? 3 : 2;
}

KERNEL int corner_count(const Job *job)
{
    return 1 << job_dimension(job);
}

// A solid's nodal vectors are padded to four numbers, so that each is one aligned load.
KERNEL size_t node_stride(const Job *job)
{
    return job->geometry == SOLID ? 4 : 2;
}

KERNEL size_t nodal_total(const Job *job, int nodes)
{
    return node_stride(job) * (size_t)nodes;
}

KERNEL size_t corner_total(const Job *job)
{
    return (size_t)corner_count(job) * (size_t)job->element_count;
}

// One link joins each pair of an element's corners.
KERNEL size_t link_total(const Job *job)
{
    return corner_total(job) * (size_t)(corner_count(job) - 1) / 2;
}

KERNEL size_t record_width(const Job *job)
{
    return HOURGLASS + (job->geometry == SOLID ? 12 : 2);
}

// The place of column 0 of an item in a tiled array; column k is k * TILE further on.
KERNEL size_t tiled(int item, size_t width)
{
    return (size_t)item / TILE * TILE * width + (size_t)item % TILE;
}

KERNEL size_t column(int index)
{
    return (size_t)index * TILE;
}

KERNEL int32_t corner_node(const Job *job, int element, int corner)
{
    return job->connectivity[tiled(element, (size_t)corner_count(job)) + column(corner)];
}

KERNEL double *element_record(const Job *job, int element)
{
    return job->records + tiled(element, record_width(job));
}

// A history row holds the time, the energy sums, a block for each condition and one for each probe.
// A probe's block ends with its element's record, from which the host derives the rest.
enum { ROW_TIME, ROW_SUMS, ROW_CONDITIONS = ROW_SUMS + ENERGY_SUMS };
enum { SET_DISPLACEMENT = 0, SET_FORCE = 3, SET_WORK = 6, SET_WIDTH };
enum { PROBE_DISPLACEMENT = 0, PROBE_VELOCITY = 3, PROBE_RECORD = 6 };
enum { PROBE_WIDTH = PROBE_RECORD + HOURGLASS };

KERNEL size_t row_condition(int condition)
{
    return ROW_CONDITIONS + SET_WIDTH * (size_t)condition;
}

KERNEL size_t row_probe(const Job *job, int probe)
{
    return row_condition(job->condition_count) + PROBE_WIDTH * (size_t)probe;
}

KERNEL size_t row_width(const Job *job)
{
    return row_probe(job, job->probe_count);
}

// The surface nodes are sorted, so each patch owns a run of them.
KERNEL void assign_surface_to_patches(const Job *job)
{
    int next = 0;
    for (Patch *patch = job->patches; patch < job->patches + job->patch_count; patch++) {
        patch->first_surface = next;
        while (next < job->surface_room && job->surface[next].node >= 0 &&
               job->surface[next].node < patch->end_node)
            next++;
        patch->end_surface = next;
    }
}
