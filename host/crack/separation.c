#include "separation.h"

#include <stdlib.h>

#include "../../kernels/job/clock.h"
#include "../../kernels/job/record.h"

// The nodes of one part are a tree.
static int root_of(int32_t *above, int node)
{
    while (above[node] != node)
        node = above[node] = above[above[node]];
    return node;
}

static void join(int32_t *above, int a, int b)
{
    int root = root_of(above, a);
    above[root] = root_of(above, b);
}

static bool is_unbroken(const Job *job, int element)
{
    const Material *material = element_material(job, element);
    const Point point = element_point(job, element);
    return !is_deleted(job, element) &&
           point_continuity(material, material->parts, &point) > BROKEN_CONTINUITY;
}

// The last node stands for the ground.
static void join_parts(const Job *job, int32_t *above)
{
    for (int node = 0; node <= job->node_count; node++)
        above[node] = node;
    for (int element = 0; element < job->element_count; element++)
        if (is_unbroken(job, element))
            for (int corner = 1; corner < corner_count(job); corner++)
                join(above, corner_node(job, element, corner), corner_node(job, element, 0));
    for (const CohesiveSegment *segment = job->segments;
         segment && segment < job->segments + job->segment_count; segment++)
        for (const CohesivePoint *point = segment->points; point < segment->points + SEGMENT_POINTS;
             point++)
            if (point->strength > 0)
                join(above, corner_node(job, point->pieces[segment->larger], 0),
                     segment->mirrored ? job->node_count
                                       : corner_node(job, point->pieces[1 - segment->larger], 0));
}

static bool is_anchor(const Job *job, int node, int condition, const double direction[3])
{
    int holds = 0;

    for (int m = first_entry_of(job, node); m >= 0; m = job->entries[m].next) {
        const BoundaryEntry *entry = &job->entries[m];
        if (entry->condition == condition)
            return false;
        holds |= entry->first_face < entry->end_face ? 7 : entry->holds;
    }
    for (int axis = 0; axis < job_dimension(job); axis++)
        if (direction[axis] != 0 &&
            (holds >> axis & 1 || job->inverse_mass[nodal_total(job, node) + (size_t)axis] == 0))
            return true;
    return false;
}

bool has_separated(const Job *job, int condition, const double direction[3])
{
    int32_t *above = calloc((size_t)job->node_count + 1, sizeof *above);
    if (!above)
        return false;
    join_parts(job, above);
    for (int node = 0; node < job->node_count; node++)
        if (is_anchor(job, node, condition, direction))
            join(above, node, job->node_count);
    const Condition *own = &job->conditions[condition];
    bool separated = own->first_entry < own->end_entry;
    for (const BoundaryNode *node = job->boundary_nodes;
         node < job->boundary_nodes + job->boundary_count; node++)
        for (int m = node->first_entry; m >= 0; m = job->entries[m].next)
            if (job->entries[m].condition == condition &&
                root_of(above, node->node) == root_of(above, job->node_count))
                separated = false;
    free(above);
    return separated;
}
