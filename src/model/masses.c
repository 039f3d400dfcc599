// Lumps the mass at the nodes, with any scaling, and finds each element's first stable step.
#include <stdlib.h>

#include "../../kernels/cpu/stages.h"
#include "build.h"

static double density_of(const Job *job, int element)
{
    return element_material(job, element)->density;
}

// The factor by which an element's mass must grow to reach the wanted step.
static double selective_factor(double wanted, double step)
{
    return fmax(square(wanted / step), 1);
}

static double added_share(const Model *model, const Survey *survey, double wanted)
{
    double mass = 0;
    double scaled = 0;
    for (int element = 0; element < model->job.element_count; element++) {
        double density = density_of(&model->job, element);
        double own =
            model->ordering.mesh_element[element] < 0 ? 0 : density * survey->volume[element];
        mass += own;
        scaled += own * selective_factor(wanted, sqrt(density / survey->stiffness[element]));
    }
    return scaled / mass - 1;
}

// Zero for none. For a given added mass it is found by bisection, to eight digits.
static double wanted_step(const Model *model, const Survey *survey)
{
    const Case *spec = model->spec;
    if (!spec->scales_mass || !isnan(spec->mass_factor) || model->is_cut)
        return 0;
    if (!isnan(spec->mass_time_step))
        return spec->mass_time_step;
    double low = 1e-20;
    for (double high = 1e5; high > (1 + 1e-8) * low;) {
        double middle = sqrt(low * high);
        *(added_share(model, survey, middle) > spec->added_mass ? &high : &low) = middle;
    }
    return low;
}

typedef struct {
    double step; // that is wanted
    const Model *last;
    const Cracks *cracks;
} Scaling;

// Pieces keep the factor of their element, so that a cut changes no mass.
static double scaling_of(Model *model, int element, double step, const Scaling *scaling)
{
    double factor = scaling->last
                        ? scaling->last->mass_factor[scaling->cracks->pieces[element].element]
                        : selective_factor(scaling->step, step);
    if (factor > 1 && factor > model->spec->mass_limit) {
        factor = model->spec->mass_limit;
        model->capped_elements++;
    }
    return model->mass_factor[element] = factor;
}

static bool lump_element(Model *model, const Survey *survey, int element, const Scaling *scaling)
{
    const Job *job = &model->job;
    int material = job->tile_material[element / TILE];
    double density = density_of(job, element);
    double step = sqrt(density / survey->stiffness[element]);
    double factor = scaling_of(model, model->ordering.mesh_element[element], step, scaling);
    double mass = factor * density * survey->volume[element];
    double physical =
        model->spec->materials.items[material % model->spec->materials.count].density *
        survey->volume[element];
    model->stable_step[element] = step * sqrt(factor);
    model->mass += physical;
    model->added_mass += mass - physical;
    model->element_mass[element] = mass;
    bool sound = mass > 0 && step > 0 && isfinite(step);
    for (int corner = 0; corner < corner_count(job); corner++) {
        size_t at = tiled(element, (size_t)corner_count(job)) + column(corner);
        model->node_mass[job->connectivity[at]] += mass * survey->share[at];
        sound = sound && survey->share[at] > 0;
    }
    return sound;
}

static bool lump_masses(Model *model, const Survey *survey, Scaling scaling, Error *error)
{
    const Job *job = &model->job;
    // The baseline level gives the same masses on every processor.
    const Stages *stages = stages_for(vector_level("baseline"), job);
    for (int patch = 0; patch < job->patch_count; patch++)
        stages->survey(job, patch, survey);
    scaling.step = wanted_step(model, survey);
    model->capped_elements = scaling.last ? scaling.last->capped_elements : 0;
    for (int element = 0; element < job->element_count; element++) {
        if (model->ordering.mesh_element[element] < 0)
            continue;
        if (!lump_element(model, survey, element, &scaling))
            return fail_case(model->spec, error, PATH("mesh"),
                             "%s is too distorted or too small to be given a mass",
                             element_place(model, job->reference, element).text);
        if (model->stable_step[element] < model->stable_step[model->limiting_element])
            model->limiting_element = element;
    }
    return true;
}

static void mark_mirrored(const Model *model)
{
    const Job *job = &model->job;
    for (int original = 0; original < model->mesh.node_count; original++) {
        int lifted = model->mesh.lifted ? model->mesh.lifted[original] : 0;
        for (int axis = 0; axis < job_dimension(job); axis++) {
            bool mirror = model->domain->symmetry.planes[axis] ||
                          (job->geometry == AXISYMMETRIC && axis == 0);
            if (mirror && model->mesh.coordinates[original][axis] == 0 && !(lifted >> axis & 1))
                model->mirrored[model->ordering.job_node[original]] |= (uint8_t)(1 << axis);
        }
    }
}

bool build_masses(Model *model, const Model *last, const Cracks *cracks, Error *error)
{
    const Job *job = &model->job;
    size_t elements = (size_t)job->element_count;
    model->volume = calloc(elements, sizeof(double));
    model->element_mass = calloc(elements, sizeof(double));
    model->stable_step = calloc(elements, sizeof(double));
    model->mass_factor = calloc(elements, sizeof(double));
    model->node_mass = calloc((size_t)job->node_count, sizeof(double));
    model->mirrored = calloc((size_t)job->node_count, 1);
    Survey survey = {model->volume, calloc(elements, sizeof(double)),
                     calloc(corner_total(job), sizeof(double))};
    bool allocated = model->volume && model->element_mass && model->stable_step &&
                     model->mass_factor && model->node_mass && model->mirrored &&
                     survey.stiffness && survey.share;
    bool ok = allocated ? lump_masses(model, &survey, (Scaling){0, last, cracks}, error)
                        : fail_memory(error);
    free(survey.stiffness);
    free(survey.share);
    if (ok)
        mark_mirrored(model);
    return ok;
}
