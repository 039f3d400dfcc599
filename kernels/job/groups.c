#include "groups.h"

#include <stdlib.h>
#include <string.h>

#include "arrays.h"

typedef struct {
    ElementGroup *groups;
    int32_t *nodes; // of all the groups so far
    int32_t *place; // for each of the job's nodes, its latest place in `nodes`, or -1
} Plan;

// Adds a tile's nodes to the group, and notes for each corner which of them it has.
static void add_tile(Job *job, const Plan *plan, ElementGroup *group)
{
    size_t first = tiled(group->end_element, (size_t)corner_count(job));
    for (size_t k = first; k < first + column(corner_count(job)); k++) {
        int32_t node = job->connectivity[k];
        if (plan->place[node] < group->first_node) {
            plan->place[node] = group->end_node;
            plan->nodes[group->end_node++] = node;
        }
        job->group_corners[k] = (uint32_t)(plan->place[node] - group->first_node);
    }
    group->end_element += TILE;
}

static bool has_room_for_tile(const Job *job, const ElementGroup *group)
{
    int nodes = group->end_node - group->first_node + TILE * corner_count(job);
    return group->end_element < job->element_count &&
           group->end_element - group->first_element < GROUP_ELEMENTS &&
           nodes <= GROUP_ELEMENTS * corner_count(job) / 2;
}

static void form_groups(Job *job, const Plan *plan)
{
    ElementGroup group = {0};
    for (job->group_count = 0; group.end_element < job->element_count;) {
        group =
            (ElementGroup){group.end_element, group.end_element, group.end_node, group.end_node};
        while (has_room_for_tile(job, &group))
            add_tile(job, plan, &group);
        plan->groups[job->group_count++] = group;
    }
    job->group_node_count = group.end_node;
}

// A counting sort of the group's corners by their nodes.
static void number_slots(const Job *job, const ElementGroup *group)
{
    uint32_t *first = job->group_corners + tiled(group->first_element, (size_t)corner_count(job));
    uint32_t *end = job->group_corners + tiled(group->end_element, (size_t)corner_count(job));
    uint16_t *next = job->group_slot_ends + group->first_node;
    for (const uint32_t *corner = first; corner < end; corner++)
        next[*corner]++;
    for (int node = 0, start = 0; node < group->end_node - group->first_node; node++) {
        int count = next[node];
        next[node] = (uint16_t)start;
        start += count;
    }
    for (uint32_t *corner = first; corner < end; corner++)
        *corner |= (uint32_t)next[*corner]++ << SLOT_SHIFT;
}

// A counting sort of the copies by their nodes, filled from the back.
static void list_copies(const Job *job)
{
    for (int copy = 0; copy < job->group_node_count; copy++)
        job->first_copy[job->group_nodes[copy]]++;
    for (int node = 0; node < job->node_count; node++)
        job->first_copy[node + 1] += job->first_copy[node];
    for (int copy = job->group_node_count - 1; copy >= 0; copy--)
        job->copies[--job->first_copy[job->group_nodes[copy]]] = copy;
}

static bool fill_arrays(Job *job, const Plan *plan)
{
    memset(plan->place, -1, sizeof *plan->place * (size_t)job->node_count);
    form_groups(job, plan);
    if (!array_allocate(job, ARRAY_groups) || !array_allocate(job, ARRAY_group_nodes) ||
        !array_allocate(job, ARRAY_group_slot_ends) || !array_allocate(job, ARRAY_first_copy) ||
        !array_allocate(job, ARRAY_copies))
        return false;
    memcpy(job->groups, plan->groups, array_bytes(job, ARRAY_groups));
    memcpy(job->group_nodes, plan->nodes, array_bytes(job, ARRAY_group_nodes));
    for (int group = 0; group < job->group_count; group++)
        number_slots(job, &job->groups[group]);
    list_copies(job);
    return true;
}

bool plan_groups(Job *job)
{
    Plan plan = {malloc(sizeof(ElementGroup) * (size_t)(job->element_count / TILE)),
                 malloc(sizeof(int32_t) * corner_total(job)),
                 malloc(sizeof(int32_t) * (size_t)job->node_count)};
    bool ok = plan.groups && plan.nodes && plan.place && array_allocate(job, ARRAY_group_corners) &&
              fill_arrays(job, &plan);
    free(plan.groups);
    free(plan.nodes);
    free(plan.place);
    return ok;
}
