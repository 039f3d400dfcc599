#include "growth.h"

#include <stdlib.h>
#include <string.h>

#include "../state/quantities.h"
#include "direction.h"
#include "path.h"

// In rings of elements: how far stress is averaged, how far a crack keeps new ones away, how much
// further through initiated elements, and how near a plane of symmetry or a notch must be to take a
// new crack.
enum {
    AVERAGED_RINGS = 3,
    SHELTERED_RINGS = 3,
    SHELTERED_INITIATED_RINGS = 8,
    ATTRACTING_RINGS = 2
};
_Static_assert(SHELTERED_RINGS + 1 < (int)FAR_FROM_CUTS, "the shelter is wider than is known");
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
    bool *initiated;   // for each element, before any of the new cuts
    Indices near;
    bool ok;
} Growth;

static int job_element(const Growth *growth, int element)
{
    return growth->ordering->job_element[element];
}

static const Material *material_of(const Growth *growth, int element)
{
    return element_material(growth->job, job_element(growth, element));
}

static bool is_overstrained(const Growth *growth, int element)
{
    return element_value(growth->job, job_element(growth, element), OVERSTRAINED, 0) > 0;
}

static bool is_initiated(const Growth *growth, int element)
{
    return growth->initiated[element] && rings_from_cut(growth->cracks, element) > 0;
}

static bool can_crack(const Growth *growth, int element)
{
    return material_of(growth, element)->parts & PART_CRACKING &&
           !is_deleted(growth->job, job_element(growth, element));
}

static Measures measures_of(const Growth *growth, int element)
{
    return polygon_measures(&growth->cracks->pieces[element].polygon);
}

static void reach(Growth *growth, int element)
{
    if (growth->marks[element] != growth->stamp)
        growth->ok = indices_add(&growth->near, element) && growth->ok;
    growth->marks[element] = growth->stamp;
}

static void reach_around(Growth *growth, int element, bool initiated_only)
{
    const Adjacency *around = &growth->cracks->adjacency;
    for (int corner = 0; corner < 4; corner++) {
        int node = mesh_element(&growth->cracks->whole, element)[corner];
        for (int k = around->first[node]; k < around->first[node + 1]; k++)
            if (!initiated_only || is_initiated(growth, around->elements[k]))
                reach(growth, around->elements[k]);
    }
}

static void add_rings(Growth *growth, int rings, bool initiated_only)
{
    for (int first = 0; rings-- > 0;)
        for (int end = growth->near.count; first < end; first++)
            reach_around(growth, growth->near.items[first], initiated_only);
}

// Lists an element and the rings around it, nearest first.
static void list_near(Growth *growth, int element, int rings)
{
    growth->stamp++;
    growth->near.count = 0;
    reach(growth, element);
    add_rings(growth, rings, false);
}

// Takes a direction from the deformed mesh to the undeformed one, or else the other way.
static Vec convect(const Growth *growth, int element, Vec direction, bool pulls_back)
{
    const Job *job = growth->job;
    const double *deformed = job->finite ? job->position : job->reference;
    const double *meshes[2] = {pulls_back ? deformed : job->reference,
                               pulls_back ? job->reference : deformed};
    Vec axes[2][2] = {0};
    for (int k = 0; k < 16; k++) {
        int corner = k % 4;
        int axis = k / 4 % 2;
        const double *x = meshes[k / 8] +
                          nodal_total(job, corner_node(job, job_element(growth, element), corner));
        axes[k / 8][axis] =
            vec_add(axes[k / 8][axis], corner >> axis & 1 ? 1 : -1, (Vec){x[0], x[1]});
    }
    return vec_unit(vec_add(vec_add((Vec){0, 0}, vec_cross(direction, axes[0][1]), axes[1][0]),
                            vec_cross(axes[0][0], direction), axes[1][1]));
}

static void quantities_of(const Growth *growth, int element, double values[OUT_COUNT])
{
    element_quantities(growth->job, job_element(growth, element), values);
}

// Around a point, and up to a factor.
static Mohr average_stress(Growth *growth, int element, Vec point)
{
    double radius = AVERAGING_RADIUS * measures_of(growth, element).size;
    Mohr sum = {0};
    list_near(growth, element, AVERAGED_RINGS);
    for (int k = 0; k < growth->near.count; k++) {
        if (is_cut(growth->cracks, growth->near.items[k]))
            continue;
        double values[OUT_COUNT];
        quantities_of(growth, growth->near.items[k], values);
        const double *stress = values + OUT_STRESS;
        Measures own = measures_of(growth, growth->near.items[k]);
        double weight =
            own.area * exp(-square(vec_length(vec_between(point, own.centroid)) / radius));
        sum.centre += weight * (stress[XX] + stress[YY]) / 2;
        sum.arm = vec_add(sum.arm, weight, (Vec){(stress[XX] - stress[YY]) / 2, stress[XY]});
    }
    return sum;
}

static Vec crack_line(Growth *growth, int element, Vec point)
{
    return convect(growth, element, principal_line(average_stress(growth, element, point)), true);
}

// Damage has blunted the tip of a ductile crack, so the field of a sharp one does not hold there.
static bool has_sharp_tip(const Growth *growth, int element)
{
    return material_of(growth, element)->parts & PART_PRINCIPAL && !growth->job->legacy;
}

// At the end of a crack or a notch that runs along `course`.
static Vec line_beyond(Growth *growth, int element, Vec point, Vec course)
{
    if (!has_sharp_tip(growth, element))
        return crack_line(growth, element, point);
    Vec kinked = kinked_course(convect(growth, element, course, false),
                               average_stress(growth, element, point));
    return convect(growth, element, kinked, true);
}

// A tip that is still going round the root of a notch has just been given its heading.
static Vec line_at_tip(Growth *growth, const Tip *tip)
{
    int element = tip->face / SIDES;
    if (has_sharp_tip(growth, element) && tip->pivot >= 0)
        return tip->heading;
    return line_beyond(growth, element, tip->at,
                       tip_course(growth->cracks, tip, measures_of(growth, element).size));
}

// A given crack may kink sharply as it starts to grow.
static Vec steer(const Tip *tip, Vec line)
{
    double turn = vec_cross(tip->heading, line) * (vec_dot(tip->heading, line) < 0 ? -1 : 1);
    turn = tip->initial ? turn : fmin(fmax(turn, -SHARPEST_TURN), SHARPEST_TURN);
    return vec_add(vec_add((Vec){0, 0}, sqrt(fmax(1 - turn * turn, 0)), tip->heading), turn,
                   vec_left(tip->heading));
}

// A tip moves when an element that touches its edge, ahead of it, is initiated.
static bool is_drawn_on(const Growth *growth, const Tip *tip)
{
    const Adjacency *around = &growth->cracks->adjacency;
    int32_t nodes[4];
    mesh_face_nodes(&growth->cracks->whole, tip->face, nodes);
    for (int i = 0; i < 2; i++) {
        for (int k = around->first[nodes[i]]; k < around->first[nodes[i] + 1]; k++) {
            int element = around->elements[k];
            if (is_initiated(growth, element) &&
                (element == tip->face / SIDES ||
                 vec_dot(tip->heading,
                         vec_between(tip->at, measures_of(growth, element).centroid)) > 0))
                return true;
        }
    }
    return false;
}

// It needs no reason to join a crack next to it, or to round the node that it is beside.
static bool must_move(const Growth *growth, const Tip *tip)
{
    int element = tip->face / SIDES;
    if (is_cut(growth->cracks, element) || tip->pivot >= 0)
        return true;
    Cut cut = next_cut(growth->cracks, tip, tip->heading);
    return tip->mirror != NO_MIRROR && cracks_can_cut(growth->cracks, &cut) &&
           cut_length(growth->cracks, &cut) < 0.1 * measures_of(growth, element).size;
}

static void move_tips(Growth *growth)
{
    Cracks *cracks = growth->cracks;
    for (bool moved = true; moved && growth->ok;) {
        moved = false;
        for (int index = 0; growth->ok && index < cracks->tip_count; index++) {
            const Tip *tip = &cracks->tips[index];
            if (tip->face < 0 || !can_crack(growth, tip->face / SIDES) ||
                !(must_move(growth, tip) || is_drawn_on(growth, tip)))
                continue;
            Cut cut = next_cut(cracks, tip, steer(tip, line_at_tip(growth, tip)));
            cut.time = growth->time;
            growth->ok = advance_tip(cracks, index, cut) && growth->ok;
            moved = true;
        }
    }
}

static double severity(const Growth *growth, int element)
{
    const Material *material = material_of(growth, element);
    double values[OUT_COUNT];
    quantities_of(growth, element, values);
    if (!(material->parts & PART_PRINCIPAL))
        return values[material->parts & PART_NONLOCAL ? OUT_NONLOCAL_DAMAGE : OUT_DAMAGE];
    const double *stress = values + OUT_STRESS;
    return (stress[XX] + stress[YY]) / 2 + hypot((stress[XX] - stress[YY]) / 2, stress[XY]);
}

// An overstrained element is sheltered only by a crack that another such has started.
static bool is_sheltered(const Growth *growth, int element)
{
    const Cracks *cracks = growth->cracks;
    if (!is_overstrained(growth, element) || is_cut(cracks, element))
        return growth->marks[element] == growth->stamp;
    Measures own = measures_of(growth, element);
    for (const Cut *cut = cracks->cuts; cut < cracks->cuts + cracks->cut_count; cut++)
        if (cut->across_ligament &&
            vec_length(vec_between(cut->ends[0], own.centroid)) < SHELTERED_RINGS * own.size)
            return true;
    return false;
}

// The initiated elements. Those that have been tried as the origin of a crack are struck off.
typedef struct {
    Indices elements;
    bool *tried;
} Candidates;

// The worst of the candidates that no crack shelters. Those one ring beyond a crack's shelter are
// the first ring through initiated elements.
static int choose_origin(Growth *growth, const Candidates *candidates)
{
    const int32_t *elements = candidates->elements.items;
    growth->stamp++;
    growth->near.count = 0;
    for (int k = 0; k < candidates->elements.count; k++)
        if (rings_from_cut(growth->cracks, elements[k]) <= SHELTERED_RINGS + 1)
            reach(growth, elements[k]);
    if (growth->near.count < candidates->elements.count)
        add_rings(growth, SHELTERED_INITIATED_RINGS - 1, true);
    int worst = -1;
    for (int k = 0; k < candidates->elements.count; k++)
        if (!candidates->tried[k] && !is_sheltered(growth, elements[k]) &&
            (worst < 0 || severity(growth, elements[k]) > severity(growth, elements[worst])))
            worst = k;
    return worst;
}

// Moves the cut to the nearest element that stands on a plane of symmetry along its line. Off the
// plane it would stand for two cracks side by side.
static bool take_to_mirror(const Growth *growth, Vec point, Vec line, Cut *cut)
{
    int axis = fabs(line.y) < ALONG_MIRROR ? 1 : fabs(line.x) < ALONG_MIRROR ? 0 : NO_MIRROR;
    double least = INFINITY;
    for (int k = 0; k < growth->near.count; k++) {
        int element = growth->near.items[k];
        Cut along = cut_through(growth->cracks, element, point, line, axis);
        Measures own = measures_of(growth, element);
        double distance = vec_length(vec_between(point, own.centroid));
        if (axis != NO_MIRROR && distance < least && can_crack(growth, element) &&
            cracks_can_cut(growth->cracks, &along) &&
            cut_length(growth->cracks, &along) > 0.1 * own.size) {
            least = distance;
            *cut = along;
        }
    }
    return isfinite(least);
}

static int notch_near(const Growth *growth)
{
    for (int k = 0; k < 4 * growth->near.count; k++) {
        int node = mesh_element(&growth->cracks->whole, growth->near.items[k / 4])[k % 4];
        if (can_crack(growth, growth->near.items[k / 4]) && is_notch_root(growth->cracks, node))
            return node;
    }
    return -1;
}

static bool start_near(Growth *growth, int element)
{
    Cracks *cracks = growth->cracks;
    Vec centre = measures_of(growth, element).centroid;
    Vec line = crack_line(growth, element, centre);
    Cut cut = cut_through(cracks, element, centre, line, NO_MIRROR);
    bool overstrained = is_overstrained(growth, element);
    list_near(growth, element, overstrained ? 0 : ATTRACTING_RINGS);
    int notch =
        take_to_mirror(growth, centre, line, &cut) || overstrained ? -1 : notch_near(growth);
    cut.time = growth->time;
    cut.across_ligament = overstrained;
    if (notch >= 0)
        return start_at_notch(
            cracks, notch,
            line_beyond(growth, element, node_place(cracks, notch), notch_course(cracks, notch)));
    return !cracks_can_cut(cracks, &cut) || start_crack(cracks, cut);
}

static bool any_is_set(const double flags[TILE])
{
    double sum = 0;
    UNROLLED (k, TILE)
        sum += flags[k];
    return sum > 0;
}

// In the order of the job, a tile at a time.
static bool list_initiated(const Growth *growth, Indices *initiated)
{
    const Job *job = growth->job;
    for (int first = 0; first < job->first_piece; first += TILE) {
        const double *flags = element_variable(job, first, INITIATED);
        for (int k = flags && any_is_set(flags) ? 0 : TILE; k < TILE; k++)
            if (flags[k] > 0 && !is_deleted(job, first + k) &&
                !indices_add(initiated, growth->ordering->mesh_element[first + k]))
                return false;
    }
    for (int k = 0; k < initiated->count; k++)
        growth->initiated[initiated->items[k]] = true;
    return true;
}

bool grow_cracks(Cracks *cracks, const Job *job, const Ordering *ordering, double time)
{
    Pool pool = {0};
    Growth growth = {cracks,
                     job,
                     ordering,
                     time,
                     .marks = POOL_ARRAY(&pool, cracks->whole.element_count, int),
                     .initiated = POOL_ARRAY(&pool, cracks->whole.element_count, bool)};
    Candidates candidates = {0};
    growth.ok = growth.marks && growth.initiated && list_initiated(&growth, &candidates.elements) &&
                (candidates.tried = POOL_ARRAY(&pool, candidates.elements.count, bool));
    move_tips(&growth);
    for (int k = 0; growth.ok && (k = choose_origin(&growth, &candidates)) >= 0;
         candidates.tried[k] = true) {
        growth.ok = start_near(&growth, candidates.elements.items[k]) && growth.ok;
        move_tips(&growth);
    }
    free(candidates.elements.items);
    free(growth.near.items);
    pool_free(&pool);
    return growth.ok;
}
