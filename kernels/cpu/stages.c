// The stages that are built for each vector level, and the host's uses of the element kernels.
// The build names each copy of this file's table through LEVEL_STAGES, and the copies of elements.c
// that go with it through LEVEL_ELEMENTS and LEVEL_MIXED_ELEMENTS.
#include "stages.h"

#include "../elements/stabilisation.h"
#include "../elements/stiffness.h"
#include "../stages/fields.h"
#include "../stages/motion.h"
#include "patch_stage.h"

#define AS_VECTOR_STAGE(name, phase, items, ...)                                                   \
    BY_BUILD_##items(static DEFINE_PATCH_STAGE(name), , , )
EACH_STAGE(AS_VECTOR_STAGE)

static void stiffen_patch(const Job *job, int index, const double *displacement, double *mises)
{
    const Patch *patch = &job->patches[index];
    const Material *material = &job->materials[patch->material];
    for (int first = patch->first_element; first < patch->end_element; first += LANES) {
        const Sym stress = apply_stiffness(job, material, displacement, first);
        if (mises)
            store(mises + first, von_mises_of(stress));
    }
}

static void add_loads(const Job *job, double *load)
{
    for (const BoundaryEntry *entry = job->entries; entry < job->entries + job->entry_count;
         entry++) {
        UNROLLED (i, DIM)
            load[STRIDE * entry->node + i] +=
                entry->share * job->conditions[entry->condition].force[i];
        for (int face = entry->first_face; face < entry->end_face; face++)
            add_face_load(job, &job->conditions[entry->condition], &job->faces[face], 1,
                          load + STRIDE * (size_t)job->faces[face].nodes[0]);
    }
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
                                     step.shear);
        real margin = damping_margin(splat(step.linear_viscosity)) / R(2 * STEP_SAFETY);
        store(survey->volume + first, shape.volume);
        store(survey->stiffness + first, bound * square(margin));
        real share[CORNERS];
        corner_shares(&x, job->geometry, share);
        for (int corner = 0; corner < CORNERS; corner++)
            store(survey->share + corners + column(corner), share[corner]);
    }
}

PatchStage LEVEL_ELEMENTS, LEVEL_MIXED_ELEMENTS;

static void step_patch(const Job *job, const Clock *clock, int index, double maxima[MAXIMA])
{
    (job->mixed ? LEVEL_MIXED_ELEMENTS : LEVEL_ELEMENTS)(job, clock, index, maxima);
}

#define AS_TABLE_ENTRY(name, phase, items, ...)                                                    \
    BY_BUILD_##items(patch_##name, patch_##name, step_patch, NULL),
extern const Stages LEVEL_STAGES;
const Stages LEVEL_STAGES = {
    .run = {EACH_STAGE(AS_TABLE_ENTRY)},
    .apply_stiffness = stiffen_patch,
    .add_loads = add_loads,
    .survey = survey_patch,
};
