#include "seams.h"

#include <stdlib.h>
#include <string.h>

#include "../../kernels/crack/cohesion.h"
#include "../../kernels/fields.h"
#include "../output/quantities.h"

// A crack that is cut where there is no tension must still be able to part. So it has at least
// this share of the stress there, or of the yield stress.
#define LEAST_STRENGTH 0.1

static void place_seam(const Cracks *cracks, const Ordering *ordering, const Cut *cut, Seam *seam)
{
    int element = cracks->pieces[cut->piece].element;
    Vec chord = vec_between(cut->ends[0], cut->ends[1]);
    Vec normal = vec_unit(vec_left(chord));
    double start[4];
    shape_functions(cracks, element, cut->ends[0], start);
    shape_functions(cracks, element, cut->ends[1], seam->along);
    for (int corner = 0; corner < 4; corner++)
        seam->along[corner] -= start[corner];
    seam->size = polygon_measures(&cracks->pieces[element].polygon).size;
    Vec left = vec_add(vec_add(cut->ends[0], 0.5, chord), 1e-7 * seam->size, normal);
    seam->larger = piece_at(cracks, element, left) != cut->piece;
    seam->slivered =
        is_sliver_piece(cracks, cracks->whole.element_count + (int)(cut - cracks->cuts));
    seam->mirrored = cut->mirror != NO_MIRROR;
    seam->normal[0] = seam->mirrored ? copysign(cut->mirror == 0, normal.x) : normal.x;
    seam->normal[1] = seam->mirrored ? copysign(cut->mirror == 1, normal.y) : normal.y;
    for (int k = 0; k < BONDS; k++) {
        Vec point = vec_add(cut->ends[0], 0.5 + (k - 0.5) / sqrt(3), chord);
        shape_functions(cracks, element, point, seam->bonds[k].shape);
        for (int side = 0; side < 2; side++)
            seam->bonds[k].pieces[side] = ordering->job_element[piece_at(
                cracks, element, vec_add(point, (1 - 2 * side) * 1e-7 * seam->size, normal))];
    }
}

static void measure_bonds(const Job *job, Seam *seam)
{
    double normal[2];
    double length = seam_normal(job, seam, normal);
    for (Bond *bond = seam->bonds; bond < seam->bonds + BONDS; bond++) {
        bond->most_area = bond_area(job, seam, bond, length);
        bond->plastic_strain =
            element_record(job, bond->pieces[seam->larger])[column(PLASTIC_STRAIN)];
    }
}

static int compare_ties(const void *a, const void *b)
{
    const Tie *first = a;
    const Tie *second = b;
    return first->node != second->node   ? first->node - second->node
           : first->seam != second->seam ? first->seam - second->seam
                                         : first->bond - second->bond;
}

// A node that both pieces have takes no force.
static bool list_ties(Job *job)
{
    int listed = job->tie_count = 8 * BONDS * job->seam_count;
    if (!field_allocate(job, FIELD_ties) || !field_allocate(job, FIELD_first_tie))
        return false;
    for (int k = 0; k < listed; k++) {
        const Bond *bond = &job->seams[k / 8 / BONDS].bonds[k / 8 % BONDS];
        job->ties[k] = (Tie){corner_node(job, bond->pieces[k / 4 % 2], k % 4), k / 8 / BONDS,
                             k / 8 % BONDS, (k & 4 ? -1 : 1) * bond->shape[k % 4]};
        bool shared =
            corner_node(job, bond->pieces[0], k % 4) == corner_node(job, bond->pieces[1], k % 4);
        job->ties[k].weight = shared ? 0 : job->ties[k].weight;
    }
    qsort(job->ties, (size_t)listed, sizeof(Tie), compare_ties);
    for (int k = 0; k < listed; k++)
        job->first_tie[job->ties[k].node + 1]++;
    for (int node = 0; node < job->node_count; node++)
        job->first_tie[node + 1] += job->first_tie[node];
    return true;
}

static Bond *bond_of(const Job *job, const Tie *tie)
{
    return &job->seams[tie->seam].bonds[tie->bond];
}

// Each node's mass is shared among its bonds by their weight on it. With its shares to itself, a
// bond is one spring, which is given the frequency 2 seam_rate; no mode of them all is faster.
static void limit_stiffness(const Job *job, const uint8_t *held)
{
    for (int k = 0; k < BONDS * job->seam_count; k++)
        job->seams[k / BONDS].bonds[k % BONDS].stiffness = 0;
    for (const Tie *tie = job->ties; tie < job->ties + job->tie_count; tie++) {
        const Seam *seam = &job->seams[tie->seam];
        const double *inverse_mass = job->inverse_mass + nodal_total(job, tie->node);
        double area = 0;
        for (int k = job->first_tie[tie->node]; k < job->first_tie[tie->node + 1]; k++)
            area += fabs(job->ties[k].weight) * bond_of(job, &job->ties[k])->most_area;
        if (!seam->mirrored || !(held[tie->node] >> (seam->normal[1] != 0) & 1))
            bond_of(job, tie)->stiffness +=
                fabs(tie->weight) * area * fmax(inverse_mass[0], inverse_mass[1]);
    }
    for (int k = 0; k < BONDS * job->seam_count; k++) {
        Bond *bond = &job->seams[k / BONDS].bonds[k % BONDS];
        bond->stiffness =
            bond->stiffness > 0 ? square(2 * job->seam_rate) / bond->stiffness : INFINITY;
    }
}

// The traction is across and along. In a half model a crack on the plane of symmetry opens half
// as far, for half of the work.
static void charge_bond(const Job *job, const Seam *seam, const double normal[2], Bond *bond,
                        double traction[2])
{
    int piece = bond->pieces[seam->larger];
    const Material *material = &job->materials[job->tile_material[piece / TILE]];
    const double *record = element_record(job, piece);
    double values[OUT_COUNT];
    record_quantities(job, piece, record, TILE, values);
    const double *stress = values + OUT_STRESS;
    const double force[2] = {stress[XX] * normal[0] + stress[XY] * normal[1],
                             stress[XY] * normal[0] + stress[YY] * normal[1]};
    reframe(normal, force, traction);
    traction[1] = seam->mirrored ? 0 : traction[1];
    double least = LEAST_STRENGTH *
                   fmax(values[OUT_MISES],
                        fmax(record[column(YIELD_STRESS)], 1e-5 * material->solid.shear_modulus));
    bond->strength = fmax(hypot(fmax(traction[0], 0), traction[1]), least);
    bond->softening =
        square(bond->strength) / ((seam->mirrored ? 1 : 2) * material->cohesive_toughness);
}

// A bond that is stiffer than it may now be is softened, and stretched so that its force stands.
static void settle_seam(const Job *job, Seam *seam, bool is_new)
{
    double normal[2];
    seam_normal(job, seam, normal);
    for (Bond *bond = seam->bonds; bond < seam->bonds + BONDS; bond++) {
        // One whose pieces share every node cannot open yet, and any stiffness serves.
        if (isinf(bond->stiffness))
            bond->stiffness =
                1e3 *
                job->materials[job->tile_material[bond->pieces[0] / TILE]].solid.shear_modulus /
                seam->size;
        double gap[2];
        reframe(normal, bond->jump, gap);
        gap[1] = seam->mirrored ? 0 : gap[1];
        double traction[2] = {bond->secant * (gap[0] + bond->offset[0]),
                              bond->secant * (gap[1] + bond->offset[1])};
        if (is_new)
            charge_bond(job, seam, normal, bond, traction);
        else if (bond->secant <= bond->stiffness)
            continue;
        bond->secant = bond->stiffness;
        for (int i = 0; i < 2; i++) {
            bond->offset[i] = traction[i] / bond->secant - gap[i];
            traction[i] *= bond->most_area;
        }
        reframe(normal, traction, bond->cohesion);
    }
}

// A cut that only goes round a node has no length to speak of, and would draw out its sliver.
static bool is_cohesive(const Cut *cut, const Seam *seam)
{
    return !cut->initial &&
           vec_length(vec_between(cut->ends[0], cut->ends[1])) > 4 * CLEARANCE * seam->size;
}

bool sew_seams(const Cracks *cracks, const Ordering *ordering, const Seam *earlier, int kept,
               Job *job)
{

    if (!field_allocate(job, FIELD_seams))
        return false;
    if (kept > 0)
        memcpy(job->seams, earlier, sizeof(Seam) * (size_t)kept);
    for (int k = 0; k < job->seam_count; k++) {
        place_seam(cracks, ordering, &cracks->cuts[k], &job->seams[k]);
        if (k >= kept)
            measure_bonds(job, &job->seams[k]);
    }
    uint8_t *held = calloc((size_t)job->node_count, 1);
    bool ok = held && list_ties(job);
    for (int node = 0; ok && node < cracks->whole.node_count; node++)
        held[ordering->job_node[node]] = cracks->mirrors[node];
    if (ok)
        limit_stiffness(job, held);
    free(held);
    for (int k = 0; ok && k < job->seam_count; k++)
        settle_seam(job, &job->seams[k],
                    k >= kept && is_cohesive(&cracks->cuts[k], &job->seams[k]));
    return ok;
}
