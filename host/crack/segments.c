#include "segments.h"

#include <stdlib.h>
#include <string.h>

#include "../../kernels/crack/cohesion.h"
#include "../../kernels/job/arrays.h"
#include "../state/quantities.h"

// A crack that is cut where there is no tension must still be able to part. So it has at least
// this share of the stress there, or of the yield stress.
#define LEAST_STRENGTH 0.1

static void place_segment(const Cracks *cracks, const Ordering *ordering, const Cut *cut,
                          CohesiveSegment *segment)
{
    int element = cracks->pieces[cut->piece].element;
    Vec chord = vec_between(cut->ends[0], cut->ends[1]);
    Vec normal = vec_unit(vec_left(chord));
    double start[4];
    shape_functions(cracks, element, cut->ends[0], start);
    shape_functions(cracks, element, cut->ends[1], segment->along);
    for (int corner = 0; corner < 4; corner++)
        segment->along[corner] -= start[corner];
    segment->size = polygon_measures(&cracks->pieces[element].polygon).size;
    Vec left = vec_add(vec_add(cut->ends[0], 0.5, chord), 1e-7 * segment->size, normal);
    segment->larger = piece_at(cracks, element, left) != cut->piece;
    segment->slivered = cracks->pieces[piece_made_by(cracks, (int)(cut - cracks->cuts))].is_sliver;
    segment->mirrored = cut->mirror != NO_MIRROR;
    segment->normal[0] = segment->mirrored ? copysign(cut->mirror == 0, normal.x) : normal.x;
    segment->normal[1] = segment->mirrored ? copysign(cut->mirror == 1, normal.y) : normal.y;
    for (int k = 0; k < SEGMENT_POINTS; k++) {
        Vec place = vec_add(cut->ends[0], 0.5 + (k - 0.5) / sqrt(3), chord);
        shape_functions(cracks, element, place, segment->points[k].shape);
        for (int side = 0; side < 2; side++)
            segment->points[k].pieces[side] = ordering->job_element[piece_at(
                cracks, element, vec_add(place, (1 - 2 * side) * 1e-7 * segment->size, normal))];
    }
}

static void measure_points(const Job *job, CohesiveSegment *segment)
{
    double normal[2];
    double length = segment_normal(job, segment, normal);
    for (CohesivePoint *point = segment->points; point < segment->points + SEGMENT_POINTS;
         point++) {
        point->max_area = cohesive_area(job, segment, point, length);
        point->plastic_strain =
            element_value(job, point->pieces[segment->larger], PLASTIC_STRAIN, 0);
    }
}

// The share of one corner of one piece in one point. A node that both pieces have takes no force.
static NodalWeight nodal_weight(const Job *job, int index)
{
    int corner = index % 4;
    int side = index / 4 % 2;
    NodalWeight share = {0, index / 8 / SEGMENT_POINTS, index / 8 % SEGMENT_POINTS, 0};
    const CohesivePoint *point = &job->segments[share.segment].points[share.point];
    share.node = corner_node(job, point->pieces[side], corner);
    if (share.node != corner_node(job, point->pieces[1 - side], corner))
        share.weight = (1 - 2 * side) * point->shape[corner];
    return share;
}

// A counting sort by node, filled from the back.
static bool list_nodal_weights(Job *job)
{
    job->weight_count = 8 * SEGMENT_POINTS * job->segment_count;
    if (!array_allocate(job, ARRAY_nodal_weights) || !array_allocate(job, ARRAY_first_weight))
        return false;
    for (int k = 0; k < job->weight_count; k++)
        job->first_weight[nodal_weight(job, k).node]++;
    for (int32_t *first = job->first_weight, *last = first + job->node_count, total = 0;
         first <= last; first++)
        *first = total += *first;
    for (int k = job->weight_count - 1; k >= 0; k--) {
        const NodalWeight share = nodal_weight(job, k);
        job->nodal_weights[--job->first_weight[share.node]] = share;
    }
    return true;
}

static CohesivePoint *point_of(const Job *job, const NodalWeight *share)
{
    return &job->segments[share->segment].points[share->point];
}

static double area_at_node(const Job *job, int node)
{
    double area = 0;
    for (int k = job->first_weight[node]; k < job->first_weight[node + 1]; k++)
        area +=
            fabs(job->nodal_weights[k].weight) * point_of(job, &job->nodal_weights[k])->max_area;
    return area;
}

// Each node's mass is shared among its points by their weight on it. With its shares to itself, a
// point is one spring, which is given the frequency 2 segment_rate; no mode of them all is faster.
static void limit_stiffness(const Job *job, const uint8_t *held)
{
    for (int k = 0; k < SEGMENT_POINTS * job->segment_count; k++)
        job->segments[k / SEGMENT_POINTS].points[k % SEGMENT_POINTS].stiffness = 0;
    double area = 0;
    for (const NodalWeight *share = job->nodal_weights;
         share < job->nodal_weights + job->weight_count; share++) {
        const CohesiveSegment *segment = &job->segments[share->segment];
        const double *inverse_mass = job->inverse_mass + nodal_total(job, share->node);
        if (share == job->nodal_weights + job->first_weight[share->node])
            area = area_at_node(job, share->node);
        if (!segment->mirrored || !(held[share->node] >> (segment->normal[1] != 0) & 1))
            point_of(job, share)->stiffness +=
                fabs(share->weight) * area * fmax(inverse_mass[0], inverse_mass[1]);
    }
    for (int k = 0; k < SEGMENT_POINTS * job->segment_count; k++) {
        CohesivePoint *point = &job->segments[k / SEGMENT_POINTS].points[k % SEGMENT_POINTS];
        point->stiffness =
            point->stiffness > 0 ? square(2 * job->segment_rate) / point->stiffness : INFINITY;
    }
}

// The traction is across and along. In a half model a crack on the plane of symmetry opens half
// as far, for half of the work.
static void insert_traction(const Job *job, const CohesiveSegment *segment, const double normal[2],
                            CohesivePoint *point, double traction[2])
{
    int piece = point->pieces[segment->larger];
    const Material *material = element_material(job, piece);

    double values[OUT_COUNT];
    element_quantities(job, piece, values);
    const double *stress = values + OUT_STRESS;
    const double force[2] = {stress[XX] * normal[0] + stress[XY] * normal[1],
                             stress[XY] * normal[0] + stress[YY] * normal[1]};
    reframe(normal, force, traction);
    traction[1] = segment->mirrored ? 0 : traction[1];
    double least =
        LEAST_STRENGTH * fmax(values[OUT_MISES], fmax(element_value(job, piece, YIELD_STRESS, 0),
                                                      1e-5 * material->solid.shear_modulus));
    point->strength = fmax(hypot(fmax(traction[0], 0), traction[1]), least);
    point->softening =
        square(point->strength) / ((segment->mirrored ? 1 : 2) * material->cohesive_toughness);
}

// A point that is stiffer than it may now be is softened, and stretched so that its force stands.
static void settle_segment(const Job *job, CohesiveSegment *segment, bool is_new)
{
    double normal[2];
    segment_normal(job, segment, normal);
    for (CohesivePoint *point = segment->points; point < segment->points + SEGMENT_POINTS;
         point++) {
        // One whose pieces share every node cannot open yet, and any stiffness serves.
        if (isinf(point->stiffness))
            point->stiffness =
                1e3 * element_material(job, point->pieces[0])->solid.shear_modulus / segment->size;
        double gap[2];
        reframe(normal, point->jump, gap);
        gap[1] = segment->mirrored ? 0 : gap[1];
        double traction[2] = {point->secant * (gap[0] + point->offset[0]),
                              point->secant * (gap[1] + point->offset[1])};
        if (is_new)
            insert_traction(job, segment, normal, point, traction);
        else if (point->secant <= point->stiffness)
            continue;
        point->secant = point->stiffness;
        for (int i = 0; i < 2; i++) {
            point->offset[i] = traction[i] / point->secant - gap[i];
            traction[i] *= point->max_area;
        }
        reframe(normal, traction, point->cohesion);
    }
}

// A cut that only goes round a node has no length to speak of, and would draw out its sliver.
static bool is_cohesive(const Cut *cut, const CohesiveSegment *segment)
{
    return !cut->initial &&
           vec_length(vec_between(cut->ends[0], cut->ends[1])) > 4 * CLEARANCE * segment->size;
}

bool build_segments(const Cracks *cracks, const Ordering *ordering, const CohesiveSegment *earlier,
                    int kept, Job *job)
{

    job->segment_count = cracks->cut_count;
    if (!array_allocate(job, ARRAY_segments))
        return false;
    if (kept > 0)
        memcpy(job->segments, earlier, sizeof(CohesiveSegment) * (size_t)kept);
    for (int k = 0; k < job->segment_count; k++) {
        if (is_cut_since(cracks, cracks->pieces[cracks->cuts[k].piece].element, kept))
            place_segment(cracks, ordering, &cracks->cuts[k], &job->segments[k]);
        if (k >= kept)
            measure_points(job, &job->segments[k]);
    }
    uint8_t *held = calloc((size_t)job->node_count, 1);
    bool ok = held && list_nodal_weights(job);
    for (int k = 0; ok && k < 4 * cracks->cut_count; k++) {
        int node =
            mesh_element(&cracks->whole, cracks->pieces[cracks->cuts[k / 4].piece].element)[k % 4];
        held[ordering->job_node[node]] = cracks->mirrors[node];
    }
    if (ok)
        limit_stiffness(job, held);
    free(held);
    for (int k = 0; ok && k < job->segment_count; k++)
        settle_segment(job, &job->segments[k],
                       k >= kept && is_cohesive(&cracks->cuts[k], &job->segments[k]));
    return ok;
}

// By insert_traction, the softening tells the strength that a point began with.
static bool is_half_spent(const Job *job, const CohesiveSegment *segment,
                          const CohesivePoint *point)
{
    double toughness = element_material(job, point->pieces[segment->larger])->cohesive_toughness;
    return square(2 * point->strength) < point->softening * (segment->mirrored ? 1 : 2) * toughness;
}

static bool has_opened(const Cracks *cracks, const Job *job, int crack)
{
    bool opened = false;
    for (int k = 0; !opened && k < job->segment_count; k++)
        for (int i = 0; i < SEGMENT_POINTS && cracks->cuts[k].crack == crack; i++)
            opened = opened || cracks->cuts[k].initial ||
                     is_half_spent(job, &job->segments[k], &job->segments[k].points[i]);
    return opened;
}

bool counts_as_crack(const Cracks *cracks, const Job *job, int crack)
{
    if (job->legacy || has_opened(cracks, job, crack))
        return true;
    for (int other = 1; crack == 0 && other < cracks->crack_count; other++)
        if (has_opened(cracks, job, other))
            return false;
    return crack == 0;
}
