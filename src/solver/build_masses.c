// Lumps the mass at the nodes, with any scaling, and finds each element's first stable step.
#include <stdlib.h>

#include "../../kernels/cpu/stages.h"
#include "model.h"

static double density_of(const Job *job, int element)
{
    return job->materials[job->tile_material[element / TILE]].density;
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
    if (!spec->scales_mass || !isnan(spec->mass_factor) || model->cracks.cut_count > 0)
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
    int capped;  // elements whose factor met the limit
} Scaling;

// Pieces keep the factor of their element, so that a cut changes no mass.
static double scaling_of(Model *model, int element, double step, Scaling *scaling)
{
    if (model->mass_factor && model->cracks.cut_count > 0)
        return model->mass_factor[model->cracks.pieces[element].element];
    double factor = selective_factor(scaling->step, step);
    if (factor > 1 && factor > model->spec->mass_limit) {
        factor = model->spec->mass_limit;
        scaling->capped++;
    }
    if (model->mass_factor)
        model->mass_factor[element] = factor;
    return factor;
}

static bool lump_element(Model *model, const Survey *survey, int element, Scaling *scaling)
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
    element_record(job, element)[column(INVERSE_MASS)] = 1 / mass;
    bool sound = mass > 0 && step > 0 && isfinite(step);
    for (int corner = 0; corner < corner_count(job); corner++) {
        size_t at = tiled(element, (size_t)corner_count(job)) + column(corner);
        model->node_mass[job->connectivity[at]] += mass * survey->share[at];
        sound = sound && survey->share[at] > 0;
    }
    return sound;
}

static bool lump_masses(Model *model, const Survey *survey, Error *error)
{
    const Job *job = &model->job;
    // The baseline level gives the same masses on every processor.
    const Stages *stages = stages_for(vector_level("baseline"), job);
    for (int patch = 0; patch < job->patch_count; patch++)
        stages->survey(job, patch, survey);
    Scaling scaling = {wanted_step(model, survey), 0};
    for (int element = 0; element < job->element_count; element++) {
        if (model->ordering.mesh_element[element] < 0)
            continue;
        if (!lump_element(model, survey, element, &scaling))
            return fail_case(model->spec, error, PATH("mesh"),
                             "%s is too distorted or too small to be given a mass",
                             element_place(model, element).text);
        if (model->stable_step[element] < model->stable_step[model->limiting_element])
            model->limiting_element = element;
    }
    if (scaling.capped > 0)
        warn(&model->warnings,
             "mass scaling met its limit of %g in %d elements, so the time step is %.3g s, short "
             "of the one asked for",
             model->spec->mass_limit, scaling.capped, model->stable_step[model->limiting_element]);
    return true;
}

// An axis that symmetry holds has no inverse mass, and so costs nothing in a step.
static void invert_masses(const Model *model)
{
    const Job *job = &model->job;
    for (int original = 0; original < model->mesh.node_count; original++) {
        int node = model->ordering.job_node[original];
        int lifted = model->mesh.lifted ? model->mesh.lifted[original] : 0;
        for (int axis = 0; axis < job_dimension(job); axis++) {
            size_t at = nodal_total(job, node) + (size_t)axis;
            bool mirrored =
                model->symmetry.planes[axis] || (job->geometry == AXISYMMETRIC && axis == 0);
            job->inverse_mass[at] = mirrored && job->reference[at] == 0 && !(lifted >> axis & 1)
                                        ? 0
                                        : 1 / model->node_mass[node];
        }
    }
}

bool build_masses(Model *model, Error *error)
{
    const Job *job = &model->job;
    size_t elements = (size_t)job->element_count;
    model->volume = calloc(elements, sizeof(double));
    model->stable_step = calloc(elements, sizeof(double));
    model->node_mass = calloc((size_t)job->node_count, sizeof(double));
    Survey survey = {model->volume, calloc(elements, sizeof(double)),
                     calloc(corner_total(job), sizeof(double))};
    if (model->cracks.pieces && !model->mass_factor)
        model->mass_factor = calloc(elements, sizeof(double));
    bool allocated = (model->mass_factor || !model->cracks.pieces) && model->volume &&
                     model->stable_step && model->node_mass && survey.stiffness && survey.share;
    bool ok = allocated ? lump_masses(model, &survey, error) : fail_memory(error);
    free(survey.stiffness);
    free(survey.share);
    if (ok)
        invert_masses(model);
    return ok;
}
