#include "model.h"

#include <stdlib.h>

#include "../../host/base/text.h"
#include "../../host/mesh/geometry.h"
#include "../../kernels/job/arrays.h"

// Such a run would take days, and nearly always comes from a slip in units.
#define MAX_STEPS 1e10

const MeshSet *model_set(const Model *model, const char *name, const char *const *path,
                         Error *error)
{
    const MeshSet *set = mesh_find_set(&model->mesh, name);
    if (set && set->nodes.count > 0)
        return set;
    char list[400] = "";
    Nearest nearest = {.word = name};
    for (int index = 0; index < model->mesh.set_count; index++) {
        list_append(list, sizeof list, model->mesh.sets[index].name);
        nearest_offer(&nearest, model->mesh.sets[index].name);
    }
    if (set)
        case_error(model->spec, error, path, "the set '%.60s' touches no element of the mesh",
                   name);
    else
        case_error(model->spec, error, path,
                   "the mesh has no set '%.60s'; the nearest is '%.60s', of: %s", name,
                   nearest.best, list);
    return NULL;
}

Place element_place(const Model *model, int job_element)
{
    const Mesh *mesh = &model->mesh;
    int element = model->ordering.mesh_element[job_element];
    double centre[3] = {0};
    for (int corner = 0; corner < mesh_corners(mesh); corner++) {
        size_t at =
            nodal_total(&model->job, model->ordering.job_node[mesh_element(mesh, element)[corner]]);
        for (int i = 0; i < mesh->dimension; i++)
            centre[i] += model->job.position[at + (size_t)i] / mesh_corners(mesh);
    }
    if (!isfinite(centre[0] + centre[1] + centre[2]))
        element_centre(mesh, element, centre);
    char third[32] = "";
    if (mesh->dimension == 3)
        (void)snprintf(third, sizeof third, ", %.4g", centre[2]);
    Place place;
    (void)snprintf(place.text, sizeof place.text, "element %lld at (%.4g, %.4g%s)",
                   (long long)mesh->element_ids[element], centre[0], centre[1], third);
    return place;
}

static double place_probe(const Model *model, int index, const double point[3], int *element)
{
    double gap = 0;
    *element = nearest_element(whole_mesh(model), point, &gap);
    model->job.probes[index] =
        (Probe){model->ordering.job_node[nearest_node(whole_mesh(model), point)],
                model->ordering.job_element[*element]};
    return gap;
}

// A compact tension specimen has two more than the case names, above and below its mouth.
bool build_probes(Model *model, Error *error)
{
    const Case *spec = model->spec;
    Job *job = &model->job;
    job->probe_count = spec->probes.count + (spec->specimen.kind == COMPACT_TENSION ? 2 : 0);
    if (!array_allocate(job, ARRAY_probes) || !array_allocate(job, ARRAY_rows) ||
        !array_allocate(job, ARRAY_carried))
        return fail_memory(error);
    int element = 0;
    for (int index = 0; index < spec->probes.count; index++) {
        const NamedVector *probe = &spec->probes.items[index];
        double point[3];
        for (int i = 0; i < 3; i++)
            point[i] = isnan(probe->value[i]) ? 0 : probe->value[i];
        double gap = place_probe(model, index, point, &element);
        if (gap > longest_edge(&model->mesh, element))
            return fail_case(spec, error, PATH("output", "probes", probe->name),
                             "the point is %.3g outside the mesh", gap);
    }
    for (int index = spec->probes.count; index < job->probe_count; index++) {
        double side = index == spec->probes.count ? 1e-5 : -1e-5;
        place_probe(model, index,
                    (double[3]){-MOUTH_OFFSET * spec->specimen.width, side * spec->specimen.width},
                    &element);
    }
    return true;
}

static bool check_step_count(const Model *model, Error *error)
{
    double step = model->stable_step[model->limiting_element];
    return model->job.duration / step <= MAX_STEPS ||
           fail_case(model->spec, error, PATH("analysis", "duration"),
                     "this would take %.2g steps of %.3g s; check the units, or use mass_scaling",
                     model->job.duration / step, step);
}

bool build_job(Model *model, Error *error)
{
    const Case *spec = model->spec;
    model->job = (Job){.geometry = spec->geometry,
                       .finite = spec->kinematics == KINEMATICS_FINITE,
                       .mixed = spec->mixed,
                       .deletes_distorted = spec->on_inversion == INVERSION_DELETES,
                       .thickness = case_thickness(spec),
                       .field_scale = 1,
                       .duration = spec->duration,
                       .row_target = spec->rows,
                       .shields = model->plan.delay > 0 || model->cracks.pieces,
                       .diffusion_tolerance = spec->diffusion_tolerance,
                       .solves_every_step = spec->solves_every_step};
    return build_elements(model, error) && build_masses(model, error) &&
           build_boundaries(model, error) && build_contact(model, error) &&
           build_probes(model, error);
}

bool model_build(const Case *spec, Model *model, Error *error)
{
    *model = (Model){.input = spec, .spec = spec};
    if (spec->has_mesh && spec->drawing.present) {
        if (!plan_drawing(spec, &model->plan, error))
            return false;
        spec = model->spec = &model->plan.spec;
    }
    if (!spec->has_mesh)
        return fail_case(spec, error, PATH("mesh"),
                         "this block is missing; without one, the case is for 'cupcone point'");
    bool ok = build_mesh(model, error) && build_job(model, error) && build_cracks(model, error) &&
              (!isnan(spec->duration) || choose_duration(model, error)) &&
              check_step_count(model, error);
    if (ok)
        advise_on_input(model);
    return ok;
}

void free_job(Model *model)
{
    arrays_free(&model->job, ROLE_CONSTANT);
    arrays_free(&model->job, ROLE_STATE);
    contact_free(&model->contact);
    ordering_free(&model->ordering);
    free(model->volume);
    free(model->stable_step);
    free(model->node_mass);
}

void model_free(Model *model)
{
    free_job(model);
    pool_free(&model->plan.pool);
    cracks_free(&model->cracks);
    mesh_free(&model->mesh);
    free(model->mass_factor);
}
