// Writes a history row where the job lives, so that recording needs no visit from the host.
// Work is that done since the last row; the host keeps the running totals.
#pragma once

#include "../contact/shapes.h"
#include "work.h"

KERNEL double *open_row(const Job *job, const Clock *clock)
{
    return job->rows + row_width(job) * (size_t)clock->row_count;
}

KERNEL double combine_sums(int sum, double a, double b)
{
    return sum < MAX_DAMAGE ? a + b : a > b ? a : b;
}

// Folds and clears every `stride`th worker's sum, from `first` to before `end`.
KERNEL double fold_sum(const Job *job, int sum, int first, int end, int stride)
{
    double total = 0;
    for (int worker = first; worker < end; worker += stride) {
        double *value = job->energy_sums + tiled(worker, ENERGY_SUMS) + column(sum);
        total = combine_sums(sum, total, *value);
        *value = 0;
    }
    return total;
}

// Force and displacement are means over the time since the last row.
KERNEL void record_condition(const Job *job, const Clock *clock, int index)
{
    const Condition *condition = &job->conditions[index];
    double sums[SET_WIDTH] = {0};
    double span = clock->time - clock->last_row_time;
    for (int m = condition->first_entry; m < condition->end_entry; m++) {
        BoundarySums *entry = &job->entry_sums[m];
        UNROLLED (i, 3) {
            sums[SET_DISPLACEMENT + i] += entry->displacement_integral[i];
            sums[SET_FORCE + i] += span > 0 ? entry->impulse[i] : entry->force[i];
            entry->displacement_integral[i] = entry->impulse[i] = 0;
        }
        sums[SET_WORK] += entry->work;
        entry->work = 0;
    }
    double *out = open_row(job, clock) + row_condition(index);
    double nodes = condition->end_entry - condition->first_entry;
    UNROLLED (i, 3) {
        out[SET_DISPLACEMENT + i] = span > 0 ? sums[SET_DISPLACEMENT + i] / (span * nodes) : 0;
        out[SET_FORCE + i] = span > 0 ? sums[SET_FORCE + i] / span : sums[SET_FORCE + i];
    }
    out[SET_WORK] = sums[SET_WORK];
}

KERNEL void fold_interface(const Job *job, int index)
{
    InterfaceSums *interface = &job->interface_sums[index];
    for (ContactPair *pair = job->pairs; pair < job->pairs + job->pair_room && pair->interface >= 0;
         pair++) {
        if (pair->interface != index)
            continue;
        UNROLLED (i, 3) {
            interface->impulse[i] += pair->impulse[i];
            pair->impulse[i] = 0;
        }
        interface->work += pair->work;
        pair->work = 0;
    }
}

KERNEL void record_interface(const Job *job, const Clock *clock, int index)
{
    const Interface *interface = &job->interfaces[index];
    InterfaceSums *sums = &job->interface_sums[index];
    double *out = open_row(job, clock) + row_condition(interface->condition);
    double span = clock->time - clock->last_row_time;
    triple_store(out + SET_DISPLACEMENT, shape_offset(job, interface, clock->time - span / 2));
    out[SET_WORK] = sums->work;
    sums->work = 0;
    UNROLLED (i, 3) {
        out[SET_FORCE + i] = span > 0 ? sums->impulse[i] / span : 0;
        sums->impulse[i] = 0;
    }
}

KERNEL void record_probe(const Job *job, const Clock *clock, int index)
{
    const Probe *probe = &job->probes[index];
    double *out = open_row(job, clock) + row_probe(job, index);
    size_t at = nodal_total(job, probe->node);
    for (size_t i = 0; i < (size_t)job_dimension(job); i++) {
        out[PROBE_DISPLACEMENT + i] = job->position[at + i] - job->reference[at + i];
        out[PROBE_VELOCITY + i] = job->observed_velocity[at + i];
    }
    const double *record = element_record(job, probe->element);
    for (int k = 0; k < element_material(job, probe->element)->layout.width; k++)
        out[PROBE_RECORD + k] = record[column(k)];
}

KERNEL void record_sum(const Job *job, const Clock *clock, int sum, int workers)
{
    double total = combine_sums(sum, job->carried[sum], fold_sum(job, sum, 0, workers, 1));
    job->carried[sum] = clock->recording ? 0 : total;
    if (clock->recording)
        open_row(job, clock)[ROW_SUMS + sum] = total;
}

// For a step that is folding, which a recording one always is. `workers` is how many of the first
// energy sums hold anything. The interfaces' conditions come last.
KERNEL void record_part(const Job *job, const Clock *clock, int part, int workers)
{
    int probe = part - ENERGY_SUMS - job->condition_count;
    int interface = probe + job->interface_count;
    if (part < ENERGY_SUMS)
        record_sum(job, clock, part, workers);
    else if (probe < 0 && interface >= 0)
        fold_interface(job, interface);
    if (!clock->recording)
        return;
    if (part == 0)
        open_row(job, clock)[ROW_TIME] = clock->time;
    else if (probe >= 0)
        record_probe(job, clock, probe);
    else if (interface >= 0)
        record_interface(job, clock, interface);
    else if (part >= ENERGY_SUMS)
        record_condition(job, clock, part - ENERGY_SUMS);
}

KERNEL void record_row(const Work *work)
{
    for (int part = work->first; part < work->end; part++)
        record_part(work->job, work->clock, part, work->summing_workers);
}
