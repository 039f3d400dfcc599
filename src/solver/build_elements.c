// Gives each element its material, its place in the job, and its first state.
#include <stdlib.h>
#include <string.h>

#include "../../host/crack/segments.h"
#include "../../kernels/job/arrays.h"
#include "../../kernels/job/record.h"
#include "model.h"

#define POROSITY_SCALE 1e-3

static bool assign_set(const Model *model, int index, int32_t *material, Error *error)
{
    const CaseMaterial *all = model->spec->materials.items;
    const char *const *path = PATH("materials", all[index].name, "elements");
    const MeshSet *set = model_set(model, all[index].elements, path, error);
    if (!set)
        return false;
    if (set->elements.count == 0)
        return fail_case(model->spec, error, path, "the set '%s' holds no elements", set->name);
    for (int i = 0; i < set->elements.count; i++) {
        int element = set->elements.items[i];
        if (material[element] >= 0)
            return fail_case(model->spec, error, path, "element %lld is already made of '%s'",
                             (long long)model->mesh.element_ids[element],
                             all[material[element]].name);
        material[element] = index;
    }
    return true;
}

static bool assign_materials(const Model *model, int32_t *material, Error *error)
{
    const Case *spec = model->spec;
    int rest = -1;
    memset(material, -1, sizeof *material * (size_t)model->mesh.element_count);
    for (int index = 0; index < spec->materials.count; index++) {
        const CaseMaterial *own = &spec->materials.items[index];
        if (own->elements && strcmp(own->elements, NO_ELEMENTS) != 0 &&
            !assign_set(model, index, material, error))
            return false;
        if (!own->elements && rest >= 0)
            return fail_case(spec, error, PATH("materials", own->name),
                             "name its set in 'elements'; '%s' already takes all that is left",
                             spec->materials.items[rest].name);
        rest = own->elements ? rest : index;
    }
    for (int element = 0; element < model->mesh.element_count; element++) {
        material[element] = material[element] < 0 ? rest : material[element];
        if (material[element] < 0)
            return fail_case(spec, error, PATH("materials"), "element %lld has no material",
                             (long long)model->mesh.element_ids[element]);
        if (model->cracks.pieces && is_cut(&model->cracks, model->cracks.pieces[element].element))
            material[element] += spec->materials.count;
    }
    return true;
}

static void note_diffusion(Job *job, const Material *material)
{
    job->diffuses = job->diffuses || material_diffuses(material);
    job->irreversible = job->irreversible || material->has_phase_field;
    if (material_diffuses(material) &&
        (material->law == LAW_GTN || material->law == LAW_ROUSSELIER))
        job->field_scale = POROSITY_SCALE;
}

// Hardening tables come first in the job's curves, then profiles, then amplitude tables.
// The copies of the materials for cut elements follow the materials.
static bool copy_materials(const Case *spec, bool cut, Job *job)
{
    job->material_count = spec->materials.count * (cut ? 2 : 1);
    for (int index = 0; index < spec->materials.count; index++)
        job->curve_point_count += spec->materials.items[index].hardening_points.count;
    for (int index = 0; index < spec->contacts.count; index++)
        job->curve_point_count += spec->contacts.items[index].profile.count;
    for (int index = 0; index < case_condition_count(spec); index++)
        job->curve_point_count += case_condition(spec, index)->amplitude_table.count;
    if (!array_allocate(job, ARRAY_materials) || !array_allocate(job, ARRAY_curves))
        return false;
    double *next = job->curves;
    for (int index = 0; index < spec->materials.count; index++) {
        job->materials[index] = spec->materials.items[index].kernel;
        Hardening *hardening = &job->materials[index].solid.hardening;
        size_t numbers = 2 * (size_t)hardening->point_count;
        if (numbers > 0)
            hardening->points = memcpy(next, hardening->points, sizeof(double) * numbers);
        next += numbers;
        note_diffusion(job, &job->materials[index]);
    }
    for (int index = spec->materials.count; index < job->material_count; index++) {
        job->materials[index] = job->materials[index - spec->materials.count];
        job->materials[index].cut = true;
    }
    return true;
}

static void copy_nodes(const Model *model)
{
    const Job *job = &model->job;
    for (int node = 0; node < model->mesh.node_count; node++)
        memcpy(job->reference + nodal_total(job, model->ordering.job_node[node]),
               model->mesh.coordinates[node], sizeof(double) * (size_t)model->mesh.dimension);
    memcpy(job->position, job->reference, array_bytes(job, ARRAY_position));
}

// Padding repeats the element before it, so that it has a sound shape.
static void copy_patch(Model *model, const Patch *patch)
{
    // The kernels number corners by their bits, and meshes anticlockwise.
    static const int MESH_CORNER[8] = {0, 1, 3, 2, 4, 5, 7, 6};
    Job *job = &model->job;
    const Material *material = &job->materials[patch->material];
    const Point virgin = virgin_point(material);
    const int32_t *nodes =
        mesh_element(&model->mesh, model->ordering.mesh_element[patch->first_element]);
    for (int element = patch->first_element; element < patch->end_element; element++) {
        int original = model->ordering.mesh_element[element];
        nodes = original < 0 ? nodes : mesh_element(&model->mesh, original);
        for (int corner = 0; corner < corner_count(job); corner++) {
            int32_t node = model->ordering.job_node[nodes[MESH_CORNER[corner % 8]]];
            job->connectivity[tiled(element, (size_t)corner_count(job)) + column(corner)] = node;
            if (material->solid.nonlocal)
                job->field[node] = virgin.nonlocal;
        }
        job->tile_material[element / TILE] = patch->material;
        double *record = element_record(job, element);
        store_point(record, material, material->law, &virgin);
        record[column(DAMAGE)] = record[column(SOLVED_SOURCE)] = virgin.damage;
        record[column(STRETCH)] = 1;
        bool collapsed = distinct_nodes(nodes, corner_count(job)) < corner_count(job);
        record[column(COLLAPSED)] = collapsed;
        job->shares_dilation = job->shares_dilation || (collapsed && job->geometry != PLANE_STRESS);
        record[column(NONLOCAL_DAMAGE)] = virgin.nonlocal;
        record[column(STATUS)] = original < 0 ? ELEMENT_DELETED : ELEMENT_ACTIVE;
    }
}

static bool allocate_mesh_arrays(Job *job)
{
    static const JobArray MESH_ARRAYS[] = {
        ARRAY_tile_material,     ARRAY_connectivity, ARRAY_reference,
        ARRAY_records,           ARRAY_position,     ARRAY_velocity,
        ARRAY_observed_velocity, ARRAY_inverse_mass, ARRAY_field};
    bool ok = true;
    for (int i = 0; ok && i < COUNT_OF(MESH_ARRAYS); i++)
        ok = array_allocate(job, MESH_ARRAYS[i]);
    return ok;
}

bool build_elements(Model *model, Error *error)
{
    Job *job = &model->job;
    int32_t *material = calloc((size_t)model->mesh.element_count, sizeof *material);
    bool ok = (material || fail_memory(error)) && assign_materials(model, material, error) &&
              order_mesh(&model->mesh, material, job, &model->ordering, error);
    free(material);
    if (!ok)
        return false;
    if (!copy_materials(model->spec, model->cracks.cut_count > 0, job) ||
        !allocate_mesh_arrays(job))
        return fail_memory(error);
    copy_nodes(model);
    for (int patch = 0; patch < job->patch_count; patch++)
        copy_patch(model, &job->patches[patch]);
    return model->cracks.cut_count == 0 || place_pieces(&model->cracks, &model->ordering, job) ||
           fail_memory(error);
}
