#include "growth.h"

#include <stdlib.h>
#include <string.h>

#include "../output/quantities.h"
#include "path.h"

// In rings of elements: how far stress is averaged, how far a crack keeps new ones away, how much
// further through ripe elements, and how near a plane of symmetry or a notch must be to take a new
// crack.
enum { AVERAGED_RINGS = 3, SHELTERED_RINGS = 3, SHELTERED_RIPE_RINGS = 8, ATTRACTING_RINGS = 2 };
// The radius of the averaging's Gaussian weight, in element sizes.
#define AVERAGING_RADIUS 1.0
// The sines of the sharpest turn in one element, and of the angle within which a new crack takes
// to a plane of symmetry.
#define SHARPEST_TURN 0.7
#define ALONG_MIRROR 0.5

typedef struct {
    Cracks *cracks;
    const Job *job;
    const Ordering *ordering;
    double time;
    int *marks, stamp; // an element is in `near` if it has the stamp
    Indices near;
    bool ok;
} Ruling;

static const double *record_of(const Ruling *ruling, int element)
{
    return element_record(ruling->job, ruling->ordering->job_element[element]);
}

static const Material *material_of(const Ruling *ruling, int element)
{
    return &ruling->job->materials
                [ruling->job->tile_material[ruling->ordering->job_element[element] / TILE]];
}

static bool has_ripened(const double *record)
{
    return record[column(STATUS)] == ELEMENT_RIPE || record[column(STATUS)] == ELEMENT_OVERRIPE;
}

static bool is_ripe(const Ruling *ruling, int element)
{
    return !is_cut(ruling->cracks, element) && has_ripened(record_of(ruling, element));
}

static bool can_crack(const Ruling *ruling, int element)
{
    return material_of(ruling, element)->failure_action == FAILURE_CRACK &&
           record_of(ruling, element)[column(STATUS)] < ELEMENT_DELETED;
}

static Measures measures_of(const Ruling *ruling, int element)
{
    return polygon_measures(&ruling->cracks->pieces[element].polygon);
}

static void reach(Ruling *ruling, int element)
{
    if (ruling->marks[element] != ruling->stamp)
        ruling->ok = indices_add(&ruling->near, element) && ruling->ok;
    ruling->marks[element] = ruling->stamp;
}

static void reach_around(Ruling *ruling, int element, bool ripe_only)
{
    const Adjacency *around = &ruling->cracks->adjacency;
    for (int corner = 0; corner < 4; corner++) {
        int node = mesh_element(&ruling->cracks->whole, element)[corner];
        for (int k = around->first[node]; k < around->first[node + 1]; k++)
            if (!ripe_only || is_ripe(ruling, around->elements[k]))
                reach(ruling, around->elements[k]);
    }
}

static void add_rings(Ruling *ruling, int rings, bool ripe_only)
{
    for (int first = 0; rings-- > 0;)
        for (int end = ruling->near.count; first < end; first++)
            reach_around(ruling, ruling->near.items[first], ripe_only);
}

// Lists an element and the rings around it, nearest first.
static void list_near(Ruling *ruling, int element, int rings)
{
    ruling->stamp++;
    ruling->near.count = 0;
    reach(ruling, element);
    add_rings(ruling, rings, false);
}

// A direction on the deformed mesh, as it was on the undeformed one.
static Vec pull_back(const Ruling *ruling, int element, Vec direction)
{
    const Job *job = ruling->job;
    const double *meshes[2] = {job->finite ? job->position : job->reference, job->reference};
    Vec axes[2][2] = {0};
    for (int k = 0; k < 16; k++) {
        int corner = k % 4;
        int axis = k / 4 % 2;
        const double *x =
            meshes[k / 8] +
            nodal_total(job, corner_node(job, ruling->ordering->job_element[element], corner));
        axes[k / 8][axis] =
            vec_add(axes[k / 8][axis], corner >> axis & 1 ? 1 : -1, (Vec){x[0], x[1]});
    }
    return vec_unit(vec_add(vec_add((Vec){0, 0}, vec_cross(direction, axes[0][1]), axes[1][0]),
                            vec_cross(axes[0][0], direction), axes[1][1]));
}

static void quantities_of(const Ruling *ruling, int element, double values[OUT_COUNT])
{
    record_quantities(ruling->job, ruling->ordering->job_element[element],
                      record_of(ruling, element), TILE, values);
}

// The line normal to the largest principal value of the stress, averaged around a point.
static Vec crack_line(Ruling *ruling, int element, Vec point)
{
    double radius = AVERAGING_RADIUS * measures_of(ruling, element).size;
    double difference = 0;
    double shear = 0;
    list_near(ruling, element, AVERAGED_RINGS);
    for (int k = 0; k < ruling->near.count; k++) {
        if (is_cut(ruling->cracks, ruling->near.items[k]))
            continue;
        double values[OUT_COUNT];
        quantities_of(ruling, ruling->near.items[k], values);
        Measures own = measures_of(ruling, ruling->near.items[k]);
        double weight =
            own.area * exp(-square(vec_length(vec_between(point, own.centroid)) / radius));
        difference += weight * (values[OUT_STRESS + XX] - values[OUT_STRESS + YY]);
        shear += weight * values[OUT_STRESS + XY];
    }
    double angle = atan2(2 * shear, difference) / 2;
    return pull_back(ruling, element, (Vec){-sin(angle), cos(angle)});
}

// A given crack may kink sharply as it starts to grow.
static Vec steer(const Tip *tip, Vec line)
{
    double turn = vec_cross(tip->heading, line) * (vec_dot(tip->heading, line) < 0 ? -1 : 1);
    turn = tip->initial ? turn : fmin(fmax(turn, -SHARPEST_TURN), SHARPEST_TURN);
    return vec_add(vec_add((Vec){0, 0}, sqrt(fmax(1 - turn * turn, 0)), tip->heading), turn,
                   vec_left(tip->heading));
}

// A tip moves when an element that touches its edge, ahead of it, is ripe.
static bool is_drawn_on(const Ruling *ruling, const Tip *tip)
{
    const Adjacency *around = &ruling->cracks->adjacency;
    int32_t nodes[4];
    mesh_face_nodes(&ruling->cracks->whole, tip->face, nodes);
    for (int i = 0; i < 2; i++) {
        for (int k = around->first[nodes[i]]; k < around->first[nodes[i] + 1]; k++) {
            int element = around->elements[k];
            if (is_ripe(ruling, element) &&
                (element == tip->face / SIDES ||
                 vec_dot(tip->heading,
                         vec_between(tip->at, measures_of(ruling, element).centroid)) > 0))
                return true;
        }
    }
    return false;
}

// It needs no reason to join a crack next to it, or to round the node that it is beside.
static bool must_move(const Ruling *ruling, const Tip *tip)
{
    int element = tip->face / SIDES;
    if (is_cut(ruling->cracks, element) || tip->pivot >= 0)
        return true;
    Cut cut = next_cut(ruling->cracks, tip, tip->heading);
    return tip->mirror != NO_MIRROR && cracks_can_cut(ruling->cracks, &cut) &&
           cut_length(ruling->cracks, &cut) < 0.1 * measures_of(ruling, element).size;
}

static void move_tips(Ruling *ruling)
{
    Cracks *cracks = ruling->cracks;
    for (bool moved = true; moved && ruling->ok;) {
        moved = false;
        for (int index = 0; ruling->ok && index < cracks->tip_count; index++) {
            const Tip *tip = &cracks->tips[index];
            if (tip->face < 0 || !can_crack(ruling, tip->face / SIDES) ||
                !(must_move(ruling, tip) || is_drawn_on(ruling, tip)))
                continue;
            Cut cut =
                next_cut(cracks, tip, steer(tip, crack_line(ruling, tip->face / SIDES, tip->at)));
            cut.time = ruling->time;
            ruling->ok = advance_tip(cracks, index, cut) && ruling->ok;
            moved = true;
        }
    }
}

static double severity(const Ruling *ruling, int element)
{
    const Material *material = material_of(ruling, element);
    double values[OUT_COUNT];
    quantities_of(ruling, element, values);
    if (material->criterion == CRITERION_DAMAGE)
        return values[material->solid.nonlocal ? OUT_NONLOCAL_DAMAGE : OUT_DAMAGE];
    const double *stress = values + OUT_STRESS;
    return (stress[XX] + stress[YY]) / 2 + hypot((stress[XX] - stress[YY]) / 2, stress[XY]);
}

// An overripe element is sheltered only by a crack that another such has started.
static bool is_sheltered(const Ruling *ruling, int element)
{
    const Cracks *cracks = ruling->cracks;
    if (record_of(ruling, element)[column(STATUS)] != ELEMENT_OVERRIPE || is_cut(cracks, element))
        return ruling->marks[element] == ruling->stamp;
    Measures own = measures_of(ruling, element);
    for (const Cut *cut = cracks->cuts; cut < cracks->cuts + cracks->cut_count; cut++)
        if (cut->across_ligament &&
            vec_length(vec_between(cut->ends[0], own.centroid)) < SHELTERED_RINGS * own.size)
            return true;
    return false;
}

// The worst of the ripe elements that no crack shelters.
static int choose_origin(Ruling *ruling, const Indices *ripe)
{
    const Cracks *cracks = ruling->cracks;
    ruling->stamp++;
    ruling->near.count = 0;
    for (int piece = cracks->whole.element_count; piece < cracks->piece_count; piece++)
        reach(ruling, cracks->pieces[piece].element);
    add_rings(ruling, SHELTERED_RINGS, false);
    add_rings(ruling, SHELTERED_RIPE_RINGS, true);
    int worst = -1;
    for (int k = 0; k < ripe->count; k++)
        if (ripe->items[k] >= 0 && !is_sheltered(ruling, ripe->items[k]) &&
            (worst < 0 || severity(ruling, ripe->items[k]) > severity(ruling, ripe->items[worst])))
            worst = k;
    return worst;
}

// Moves the cut to the nearest element that stands on a plane of symmetry along its line. Off the
// plane it would stand for two cracks side by side.
static bool take_to_mirror(const Ruling *ruling, Vec point, Vec line, Cut *cut)
{
    int axis = fabs(line.y) < ALONG_MIRROR ? 1 : fabs(line.x) < ALONG_MIRROR ? 0 : NO_MIRROR;
    double least = INFINITY;
    for (int k = 0; k < ruling->near.count; k++) {
        int element = ruling->near.items[k];
        Cut along = cut_through(ruling->cracks, element, point, line, axis);
        Measures own = measures_of(ruling, element);
        double distance = vec_length(vec_between(point, own.centroid));
        if (axis != NO_MIRROR && distance < least && can_crack(ruling, element) &&
            cracks_can_cut(ruling->cracks, &along) &&
            cut_length(ruling->cracks, &along) > 0.1 * own.size) {
            least = distance;
            *cut = along;
        }
    }
    return isfinite(least);
}

static int notch_near(const Ruling *ruling)
{
    for (int k = 0; k < 4 * ruling->near.count; k++) {
        int node = mesh_element(&ruling->cracks->whole, ruling->near.items[k / 4])[k % 4];
        if (can_crack(ruling, ruling->near.items[k / 4]) && is_notch_root(ruling->cracks, node))
            return node;
    }
    return -1;
}

static bool start_near(Ruling *ruling, int element)
{
    Cracks *cracks = ruling->cracks;
    Vec centre = measures_of(ruling, element).centroid;
    Vec line = crack_line(ruling, element, centre);
    Cut cut = cut_through(cracks, element, centre, line, NO_MIRROR);
    bool overripe = record_of(ruling, element)[column(STATUS)] == ELEMENT_OVERRIPE;
    list_near(ruling, element, overripe ? 0 : ATTRACTING_RINGS);
    int notch = take_to_mirror(ruling, centre, line, &cut) || overripe ? -1 : notch_near(ruling);
    cut.time = ruling->time;
    cut.across_ligament = overripe;
    if (notch >= 0)
        return start_at_notch(cracks, notch,
                              crack_line(ruling, element, node_place(cracks, notch)));
    return !cracks_can_cut(cracks, &cut) || start_crack(cracks, cut);
}

bool grow_cracks(Cracks *cracks, const Job *job, const Ordering *ordering, double time)
{
    Ruling ruling = {cracks, job, ordering, time,
                     calloc((size_t)cracks->whole.element_count, sizeof(int))};
    Indices ripe = {0};
    ruling.ok = ruling.marks != NULL;
    for (int element = 0; ruling.ok && element < job->element_count; element++)
        if (has_ripened(element_record(job, element)))
            ruling.ok = indices_add(&ripe, ordering->mesh_element[element]);
    move_tips(&ruling);
    for (int k = 0; ruling.ok && ripe.items && (k = choose_origin(&ruling, &ripe)) >= 0;
         ripe.items[k] = -1) {
        ruling.ok = start_near(&ruling, ripe.items[k]) && ruling.ok;
        move_tips(&ruling);
    }
    free(ripe.items);
    free(ruling.marks);
    free(ruling.near.items);
    return ruling.ok;
}
