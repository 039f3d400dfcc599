// Ties two surfaces by the mortar method. For each node j of the finer one, the integral of N_j
// times the jump in displacement is zero. The N_j add up to one, so a uniform stress passes
// unchanged.
#include <stdlib.h>

#include "lists.h"

// Along each direction of a face, for the midpoint rule.
enum { EDGE_SAMPLES = 96, FACE_SAMPLES = 12 };
// The widest gap that a tie bridges, in sizes of the larger face.
#define WIDEST_GAP 0.2

typedef struct {
    int32_t row, node;
    double weight, size;
} Entry;

// The integrals of each N_j of a face times each N_k of one that it meets.
typedef struct {
    const Entity *face;
    double integral[4][4];
} Overlap;

typedef struct {
    const Body *body;
    const Entities *others;
    Entry *entries;
    int entry_count;
} Mortar;

typedef struct {
    Triple point, normal;
    double weight[4], area;
} Sample;

static Sample sample_of(const Body *body, const Entity *face, int index)
{
    int count = face->count == 2 ? EDGE_SAMPLES : FACE_SAMPLES;
    int row = index / count;
    double s = (index % count + 0.5) / count;
    double t = face->count == 2 ? 0 : (row + 0.5) / count;
    Triple x[4];
    entity_points(body, face, x);
    Sample sample = {.weight = {(1 - s) * (1 - t), s * (1 - t), s * t, (1 - s) * t}};
    for (int k = 0; k < 4; k++)
        sample.point = triple_add(sample.point, sample.weight[k], x[k]);
    Triple u =
        triple_add(triple_scale(1 - t, triple_add(x[1], -1, x[0])), t, triple_add(x[2], -1, x[3]));
    Triple v =
        triple_add(triple_scale(1 - s, triple_add(x[3], -1, x[0])), s, triple_add(x[2], -1, x[1]));
    Triple area = triple_cross(u, face->count == 2 ? (Triple){{0, 0, 1}} : v);
    sample.normal = triple_unit(area);
    sample.area =
        triple_length(area) * (body->job->geometry == AXISYMMETRIC ? sample.point.c[0] : 1);
    return sample;
}

// Adds a sample to the first overlap, which is the face's with itself, and to that of the nearest
// face across from it. Returns whether there is one.
static bool add_sample(const Body *body, Overlap *overlaps, int count, const Sample *sample)
{
    Overlap *nearest = NULL;
    Foot best = {0};
    for (Overlap *other = overlaps + 1; other < overlaps + count; other++) {
        Foot foot = foot_on(body, other->face, sample->point);
        double gap = triple_length(foot.away);
        double size = fmax(other->face->size, overlaps->face->size);
        if (triple_dot(foot.normal, sample->normal) < -0.5 && gap <= WIDEST_GAP * size &&
            triple_length(tangential(foot.away, foot.normal)) <= 0.5 * gap + 1e-6 * size &&
            (!nearest || gap < triple_length(best.away))) {
            nearest = other;
            best = foot;
        }
    }
    for (int k = 0; nearest && k < 16; k++) {
        overlaps->integral[k / 4][k % 4] +=
            sample->area * sample->weight[k / 4] * sample->weight[k % 4];
        nearest->integral[k / 4][k % 4] -=
            sample->area * sample->weight[k / 4] * best.weight[k % 4];
    }
    return nearest != NULL;
}

// On a quadrilateral that is wholly tied, Wohlmuth's dual functions take the place of the N_j. They
// make the constraints nearly independent of one another, so that the sweeps converge quickly.
static bool add_entries(Mortar *mortar, const Entity *face, const Overlap *overlap, bool dual)
{
    static const double DUAL[4] = {4, -2, 1, -2};
    for (int k = 0; k < face->count * overlap->face->count; k++) {
        int row = k % face->count;
        int corner = k / face->count;
        double weight = dual ? 0 : overlap->integral[row][corner];
        for (int j = 0; dual && j < 4; j++)
            weight += DUAL[(j + 4 - row) % 4] * overlap->integral[j][corner];
        if (weight == 0)
            continue;
        if (!GROW(mortar->entries, mortar->entry_count))
            return false;
        mortar->entries[mortar->entry_count++] =
            (Entry){face->nodes[row], overlap->face->nodes[corner], weight, face->size};
        mortar->body->tied[overlap->face->nodes[corner]] = true;
    }
    return true;
}

static bool integrate_face(Mortar *mortar, const Entity *face, const Indices *near)
{
    Overlap *overlaps = calloc((size_t)near->count + 1, sizeof *overlaps);
    if (!overlaps)
        return false;
    int count = 0;
    overlaps[count++].face = face;
    for (int k = 0; k < near->count; k++)
        if (mortar->others->items[near->items[k]].element != face->element)
            overlaps[count++].face = &mortar->others->items[near->items[k]];
    bool whole = true;
    for (int k = 0; k < (face->count == 2 ? EDGE_SAMPLES : FACE_SAMPLES * FACE_SAMPLES); k++) {
        const Sample sample = sample_of(mortar->body, face, k);
        whole = add_sample(mortar->body, overlaps, count, &sample) && whole;
    }
    bool ok = true;
    for (int k = 0; ok && k < count; k++)
        ok = add_entries(mortar, face, &overlaps[k],
                         whole && distinct_nodes(face->nodes, face->count) == 4);
    free(overlaps);
    return ok;
}

static int compare_entries(const void *a, const void *b)
{
    const Entry *first = a;
    const Entry *second = b;
    if (first->row != second->row)
        return first->row - second->row;
    if (first->node != second->node)
        return first->node - second->node;
    return (first->weight > second->weight) - (first->weight < second->weight);
}

// Each side's weights are scaled to add up to about one.
static bool add_row(ConstraintLists *lists, const Entry *first, const Entry *end)
{
    const Constraint tie = {
        .kind = TIE, .interface = -1, .first_term = lists->term_count, .size = first->size};
    for (const Entry *entry = first; entry < end; entry++) {
        if ((entry == first || entry->node != entry[-1].node) && !add_term(lists, entry->node, 0))
            return false;
        lists->terms[lists->term_count - 1].weight += entry->weight;
    }
    double total = 0;
    for (int k = tie.first_term; k < lists->term_count; k++)
        total += fabs(lists->terms[k].weight);
    for (int k = tie.first_term; total > 0 && k < lists->term_count; k++)
        lists->terms[k].weight *= 2 / total;
    return add_constraint(lists, tie);
}

static bool tie_faces(ConstraintLists *lists, const Body *body, const Entities *faces,
                      const Entities *others)
{
    Pool pool = {0};
    BoxTree tree;
    Indices near = {0};
    Mortar mortar = {body, others};
    double largest = 0;
    for (int k = 0; k < others->count; k++)
        largest = fmax(largest, others->items[k].size);
    bool ok = tree_of(body, others, &tree, &pool);
    for (int k = 0; ok && k < faces->count; k++)
        ok = box_tree_find(&tree, entity_box(body, &faces->items[k]),
                           WIDEST_GAP * fmax(largest, faces->items[k].size), &near) &&
             (near.count == 0 || integrate_face(&mortar, &faces->items[k], &near));
    if (mortar.entry_count > 0)
        qsort(mortar.entries, (size_t)mortar.entry_count, sizeof(Entry), compare_entries);
    for (int first = 0, end = 0; ok && first < mortar.entry_count; first = end) {
        while (end < mortar.entry_count && mortar.entries[end].row == mortar.entries[first].row)
            end++;
        ok = add_row(lists, mortar.entries + first, mortar.entries + end);
    }
    free(mortar.entries);
    free(near.items);
    pool_free(&pool);
    return ok;
}

// Drops the faces that deletion has bared, and returns the mean size of the rest.
static double keep_first_faces(Entities *faces)
{
    int count = 0;
    double total = 0;
    for (int k = 0; k < faces->count; k++) {
        if (faces->items[k].sides & BARED)
            continue;
        total += faces->items[k].size;
        faces->items[count++] = faces->items[k];
    }
    faces->count = count;
    return count > 0 ? total / count : 0;
}

bool find_ties(ConstraintLists *lists, const Body *body, const MeshSet *one, const MeshSet *other)
{
    Skin skins[2] = {0};
    bool ok = skin_build(&skins[0], body, one, NULL) && skin_build(&skins[1], body, other, NULL);
    int finer = keep_first_faces(&skins[1].faces) < keep_first_faces(&skins[0].faces);
    ok = ok && tie_faces(lists, body, &skins[finer].faces, &skins[1 - finer].faces);
    skin_free(&skins[0]);
    skin_free(&skins[1]);
    return ok;
}
