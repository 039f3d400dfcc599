// Writes a history row where the job lives, so that recording needs no visit from the host.
// Work is that done since the last row; the host keeps the running totals.
//
// A warp takes each part of the row. Its lanes share the sums, and the first writes the result.
#pragma once

#include "../contact/shapes.h"
#include "../job/storage.h"
#include "work.h"

KERNEL double *open_row(const Job *job, const Clock *clock)
{
    return job->rows + row_width(job) * (size_t)clock->row_count;
}

// Folds and clears the workers' sums.
KERNEL double fold_sum(const Job *job, int sum)
{
    double total = 0;
    ROLLED
    for (int worker = warp_lane(); worker < job->worker_count; worker += WARP_LANES) {
        double *value = job->energy_sums + tiled(worker, ENERGY_SUMS) + column(sum);
        total = combine_sums(sum, total, *value);
        *value = 0;
    }
    return combine_lanes(sum, total, WARP_LANES);
}

// With r a node's undeformed arm from the centroid, across the axis e, and x its position, the
// rotation that fits best has the cosine sum(r . x) and the sine sum((e x r) . x), times a factor.
CALLED void record_turning(const Job *job, const Clock *clock, int index)
{
    const Condition *condition = &job->conditions[index];
    double span = clock->time - clock->last_row_time;
    double sums[SET_WIDTH - SET_MOMENT] = {0};
    Triple axis = triple_of(condition->axis);
    ROLLED
    for (int m = condition->first_entry + warp_lane(); span > 0 && m < condition->end_entry;
         m += WARP_LANES) {
        const BoundarySums *entry = &job->entry_sums[m];
        Triple start = nodal_triple(job, job->reference, job->entries[m].node);
        Triple arm = tangential(triple_add(start, -1, triple_of(condition->centroid)), axis);
        Triple place = triple_add(start, 1 / span, triple_of(entry->displacement_integral));
        Triple moment = triple_cross(job->finite ? place : start, triple_of(entry->impulse));
        UNROLLED (i, 3)
            sums[i] += moment.c[i] / span;
        sums[SET_COSINE - SET_MOMENT] += triple_dot(arm, job->finite ? place : start);
        sums[SET_SINE - SET_MOMENT] += triple_dot(triple_cross(axis, arm), place);
    }
    UNROLLED (k, SET_WIDTH - SET_MOMENT) {
        double total = warp_sum(sums[k]);
        if (warp_lane() == 0)
            (open_row(job, clock) + row_condition(index))[SET_MOMENT + k] = total;
    }
}

// Force and displacement are means over the time since the last row.
KERNEL void record_condition(const Job *job, const Clock *clock, int index)
{
    const Condition *condition = &job->conditions[index];
    if (condition->has_moment)
        record_turning(job, clock, index);
    double sums[SET_MOMENT] = {0};
    double span = clock->time - clock->last_row_time;
    ROLLED
    for (int m = condition->first_entry + warp_lane(); m < condition->end_entry; m += WARP_LANES) {
        BoundarySums *entry = &job->entry_sums[m];
        UNROLLED (i, 3) {
            sums[SET_DISPLACEMENT + i] += entry->displacement_integral[i];
            sums[SET_FORCE + i] += span > 0 ? entry->impulse[i] : entry->force[i];
            entry->displacement_integral[i] = entry->impulse[i] = 0;
        }
        sums[SET_WORK] += entry->work;
        entry->work = 0;
    }
    UNROLLED (k, SET_MOMENT)
        sums[k] = warp_sum(sums[k]);
    if (warp_lane() > 0)
        return;
    double *out = open_row(job, clock) + row_condition(index);
    double nodes = condition->end_entry - condition->first_entry;
    UNROLLED (i, 3) {
        out[SET_DISPLACEMENT + i] =
            span * nodes > 0 ? sums[SET_DISPLACEMENT + i] / (span * nodes) : 0;
        out[SET_FORCE + i] = span > 0 ? sums[SET_FORCE + i] / span : sums[SET_FORCE + i];
    }
    out[SET_WORK] = sums[SET_WORK];
}

KERNEL void fold_interface(const Job *job, int index)
{
    InterfaceSums sums = {{0, 0, 0}, 0};
    if (warp_lane() == 0)
        sums = job->interface_sums[index];
    ROLLED
    for (int k = warp_lane(); k < job->pair_room && job->pairs[k].interface >= 0; k += WARP_LANES) {
        ContactPair *pair = &job->pairs[k];
        if (pair->interface != index)
            continue;
        UNROLLED (i, 3) {
            sums.impulse[i] += pair->impulse[i];
            pair->impulse[i] = 0;
        }
        sums.work += pair->work;
        pair->work = 0;
    }
    UNROLLED (i, 3)
        sums.impulse[i] = warp_sum(sums.impulse[i]);
    sums.work = warp_sum(sums.work);
    if (warp_lane() == 0)
        job->interface_sums[index] = sums;
}

KERNEL void record_interface(const Job *job, const Clock *clock, int index)
{
    const Interface *interface = &job->interfaces[index];
    InterfaceSums *sums = &job->interface_sums[index];
    double *out = open_row(job, clock) + row_condition(interface->condition);
    double span = clock->time - clock->last_row_time;
    double middle = clock->load_time - (clock->load_time - clock->last_row_load_time) / 2;
    triple_store(out + SET_DISPLACEMENT, shape_offset(job, interface, middle));
    out[SET_WORK] = sums->work;
    sums->work = 0;
    UNROLLED (i, 3) {
        if (interface->mobility[i] > 0)
            out[SET_DISPLACEMENT + i] =
                job->shapes[index].offset[i] - job->shapes[index].last[i] * span / 2;
        out[SET_FORCE + i] = span > 0 ? sums->impulse[i] / span : 0;
        sums->impulse[i] = 0;
    }
}

KERNEL void record_probe(const Job *job, const Clock *clock, int index)
{
    const Probe *probe = &job->probes[index];
    double *out = open_row(job, clock) + row_probe(job, index);
    size_t at = nodal_total(job, probe->node);
    for (size_t i = (size_t)warp_lane(); i < (size_t)job_dimension(job); i += WARP_LANES) {
        out[PROBE_DISPLACEMENT + i] = job->position[at + i] - job->reference[at + i];
        out[PROBE_VELOCITY + i] = job->observed_velocity[at + i];
    }
    const storage *record = element_record(job, probe->element);
    const Material *material = element_material(job, probe->element);
    ROLLED
    for (int k = warp_lane(); k < material->layout.width; k += WARP_LANES)
        out[PROBE_RECORD + k] = full_value(material, record + column(k));
}

KERNEL void record_sum(const Job *job, const Clock *clock, int sum)
{
    double folded = fold_sum(job, sum);
    if (warp_lane() > 0)
        return;
    double total = combine_sums(sum, job->carried[sum], folded);
    bool of_the_moment = sum >= ELASTIC_ENERGY && sum < MAX_DAMAGE;
    job->carried[sum] = clock->recording || of_the_moment ? 0 : total;
    if (is_sampled(clock, clock->step))
        job->rows[sample_offset(job) + (size_t)sum] = total;
    if (!clock->recording)
        return;
    double *row = open_row(job, clock);
    row[ROW_SUMS + sum] = total;
    if (sum == 0) {
        row[ROW_TIME] = clock->time;
        row[ROW_LOAD_TIME] = clock->load_time;
        row[ROW_LAST_LOAD_TIME] = clock->last_row_load_time;
    }
}

// For a step that is folding, which a recording one always is. The interfaces' conditions come
// last.
KERNEL void record_part(const Job *job, const Clock *clock, int part)
{
    int probe = part - ENERGY_SUMS - job->condition_count;
    int interface = probe + job->interface_count;
    if (part < ENERGY_SUMS) {
        record_sum(job, clock, part);
    } else if (probe < 0 && interface >= 0) {
        fold_interface(job, interface);
        if (clock->recording && warp_lane() == 0)
            record_interface(job, clock, interface);
    } else if (clock->recording && probe >= 0) {
        record_probe(job, clock, probe);
    } else if (clock->recording) {
        record_condition(job, clock, part - ENERGY_SUMS);
    }
}

KERNEL void record_row(const Work *work)
{
    EACH_ROW_PART (part, work)
        record_part(work->job, work->clock, part);
}
