// The build names each copy of this file's table through STAGES, and the copies of elements.c
// that go with it through ELEMENTS and MIXED_ELEMENTS.
#include "stages.h"

#include <string.h>

#include "../crack/cohesion.h"
#include "../elements/diffusion.h"
#include "../elements/dilation.h"
#include "../elements/stabilisation.h"
#include "../elements/stiffness.h"
#include "../stages/boundary.h"
#include "maxima.h"

// Adds the partial sums of a patch's nodes to them, and clears the partial sums for their next use.
KERNEL void assemble(const Job *job, const Patch *patch, double *sums, size_t width)
{
    const int32_t *owner = job->partial_owner;
    double *partials = sums + width * (size_t)job->node_count;
    size_t end = (size_t)job->first_partial[patch->end_node];
    for (size_t g = (size_t)job->first_partial[patch->first_node]; g < end; g++) {
        double *restrict to = sums + width * (size_t)owner[g];
        double *restrict from = partials + width * g;
        for (size_t i = 0; i < width; i++) {
            to[i] += from[i];
            from[i] = 0;
        }
    }
}

static void move_nodes(const Job *job, const Clock *clock, int index, double maxima[MAXIMA])
{
    (void)maxima;
    const Patch *patch = &job->patches[index];
    double dt = clock->dt;
    size_t end = STRIDE * (size_t)patch->end_node;
    for (size_t k = STRIDE * (size_t)patch->first_node; k < end; k += LANES)
        move_components(job, dt, k);
}

static void spread_patch_dilation(const Job *job, const Clock *clock, int index,
                                  double maxima[MAXIMA])
{
    (void)maxima;
    const Patch *patch = &job->patches[index];
    memset(job->dilation + 2 * (size_t)patch->first_node, 0,
           sizeof(double[2]) * (size_t)(patch->end_node - patch->first_node));
    for (int first = patch->first_element; first < patch->end_element; first += LANES)
        spread_dilation(job, &job->materials[patch->material], clock->dt, first);
}

static void sum_dilation(const Job *job, const Clock *clock, int index, double maxima[MAXIMA])
{
    (void)clock;
    (void)maxima;
    assemble(job, &job->patches[index], job->dilation, 2);
}

static void sum_forces(const Job *job, const Clock *clock, int index, double maxima[MAXIMA])
{
    (void)maxima;
    const Patch *patch = &job->patches[index];
    assemble(job, patch, job->force, STRIDE);
    if (DIM == 2 && job->segment_count > 0)
        gather_cohesive_forces(job, patch->first_node, patch->end_node);
    for (int node = patch->first_boundary; node < patch->end_boundary; node++)
        apply_boundary(job, clock, &job->boundary_nodes[node]);
}

static void accelerate_nodes(const Job *job, const Clock *clock, int index, double maxima[MAXIMA])
{
    (void)maxima;
    const Patch *patch = &job->patches[index];
    size_t first = STRIDE * (size_t)patch->first_node;
    size_t end = STRIDE * (size_t)patch->end_node;
    if (clock->observing) {
        double previous_dt = clock->previous_dt;
        real energy = splat(0);
        for (size_t k = first; k < end; k += LANES)
            energy += observe_components(job, previous_dt, k);
        if (clock->recording)
            accumulate(patch_sums(job, index) + column(KINETIC_ENERGY), energy);
    }
    double mean_dt = mean_step(clock);
    for (size_t k = first; k < end; k += LANES)
        accelerate_components(job, mean_dt, k);
}

static void clear_diffusion(const Job *job, const Clock *clock, int index, double maxima[MAXIMA])
{
    (void)clock;
    (void)maxima;
    const Patch *patch = &job->patches[index];
    size_t bytes = sizeof(double) * (size_t)(patch->end_node - patch->first_node);
    memset(job->reaction + patch->first_node, 0, bytes);
    memset(job->source + patch->first_node, 0, bytes);
    memset(job->capacity + patch->first_node, 0, bytes);
    memset(job->diagonal + patch->first_node, 0, bytes);
}

// Defines a stage that runs `work` on the elements of a patch, if its material diffuses.
#define DIFFUSING_STAGE(name, work)                                                                \
    static void name(const Job *job, const Clock *clock, int index, double maxima[MAXIMA])         \
    {                                                                                              \
        (void)clock;                                                                               \
        (void)maxima;                                                                              \
        const Patch *patch = &job->patches[index];                                                 \
        const Material *material = &job->materials[patch->material];                               \
        if (material_diffuses(material))                                                           \
            for (int first = patch->first_element; first < patch->end_element; first += LANES)     \
                (work);                                                                            \
    }

DIFFUSING_STAGE(prepare_patch, prepare_elements(job, material, first))
DIFFUSING_STAGE(conduct_patch, conduct_elements(job, first))
DIFFUSING_STAGE(publish_patch, publish_elements(job, first))

static void prepare_patch_nodes(const Job *job, const Clock *clock, int index,
                                double maxima[MAXIMA])
{
    (void)clock;
    const Patch *patch = &job->patches[index];
    assemble(job, patch, job->reaction, 1);
    assemble(job, patch, job->source, 1);
    assemble(job, patch, job->capacity, 1);
    assemble(job, patch, job->diagonal, 1);
    real lanes[MAXIMA] = {0};
    for (int first = patch->first_node; first < patch->end_node; first += LANES)
        prepare_nodes(job, first, lanes);
    fold_maxima(lanes, maxima);
}

static void relax_patch_nodes(const Job *job, const Clock *clock, int index, double maxima[MAXIMA])
{
    const Patch *patch = &job->patches[index];
    const Clock local = *clock;
    assemble(job, patch, job->outflow, 1);
    real lanes[MAXIMA] = {0};
    for (int first = patch->first_node; first < patch->end_node; first += LANES)
        relax_nodes(job, &local, first, lanes);
    fold_maxima(lanes, maxima);
}

static void stiffen_patch(const Job *job, int index, const double *displacement, double *mises)
{
    const Patch *patch = &job->patches[index];
    const Material *material = &job->materials[patch->material];
    for (int first = patch->first_element; first < patch->end_element; first += LANES)
        store(mises + first, von_mises_of(apply_stiffness(job, material, displacement, first)));
}

static void add_loads(const Job *job, double *load)
{
    for (const BoundaryEntry *entry = job->entries; entry < job->entries + job->entry_count;
         entry++)
        for (int face = entry->first_face; face < entry->end_face; face++)
            add_face_load(job, &job->conditions[entry->condition], &job->faces[face], 1,
                          load + STRIDE * (size_t)job->faces[face].nodes[0]);
}

static void survey_patch(const Job *job, int index, const Survey *survey)
{
    const Patch *patch = &job->patches[index];
    const Clock clock = {0};
    const Step step = describe_step(job, &clock, &job->materials[patch->material]);
    for (int first = patch->first_element; first < patch->end_element; first += LANES) {
        size_t corners = tiled(first, CORNERS);
        Modes x = gather_modes(job->reference, job->connectivity + corners);
        int geometry = kernel_geometry(job, step.material);
        Shape shape = shape_of(job, geometry, first, &x, splat(job->thickness));
        real bound = stiffness_bound(&shape, geometry, gradient_metric(&shape, geometry), step.lame,
                                     step.material->solid.shear_modulus);
        real margin = damping_margin(splat(LINEAR_VISCOSITY)) / R(2 * STEP_SAFETY);
        store(survey->volume + first, shape.volume);
        store(survey->stiffness + first, bound * square(margin));
        real share[CORNERS];
        corner_shares(&x, job->geometry, share);
        for (int corner = 0; corner < CORNERS; corner++)
            store(survey->share + corners + column(corner), share[corner]);
    }
}

PatchStage ELEMENTS, MIXED_ELEMENTS;
extern const Stages STAGES;
const Stages STAGES = {
    .move_nodes = move_nodes,
    .spread_dilation = spread_patch_dilation,
    .sum_dilation = sum_dilation,
    .step_elements = ELEMENTS,
    .step_mixed_elements = MIXED_ELEMENTS,
    .sum_forces = sum_forces,
    .accelerate_nodes = accelerate_nodes,
    .clear_diffusion = clear_diffusion,
    .prepare_elements = prepare_patch,
    .prepare_nodes = prepare_patch_nodes,
    .conduct_elements = conduct_patch,
    .relax_nodes = relax_patch_nodes,
    .publish_elements = publish_patch,
    .apply_stiffness = stiffen_patch,
    .add_loads = add_loads,
    .survey = survey_patch,
};
