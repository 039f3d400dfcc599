#include "state.h"

#include <string.h>

#include "../../host/mesh/geometry.h"
#include "../../kernels/job/arrays.h"
#include "../../kernels/job/record.h"

// An array that `from` lacks starts zeroed.
bool state_copy(const Job *from, Job *to, Error *error)
{
    *to = *from;
    arrays_forget(to, ROLE_STATE);
    for (JobArray array = 0; array < ARRAY_COUNT; array++) {
        if (array_role(array) != ROLE_STATE)
            continue;
        const void *data = array_data(from, array);
        if (!array_extend(to, array, data, data ? array_bytes(to, array) : 0))
            return fail_memory(error);
    }
    return true;
}

void state_free(Job *job)
{
    arrays_free(job, ROLE_STATE);
}

// A damage field starts at the value that the element's point has.
static void start_fields(const Job *job, int element, const Point *virgin)
{
    const Material *material = element_material(job, element);
    for (int field = 0; field < DAMAGE_FIELD_COUNT; field++) {
        FieldInfo info = field_info(field);
        if (!(material->parts & info.part))
            continue;
        field_coefficients(material, field, virgin, element_variable(job, element, info.solved));
        for (int corner = 0; corner < corner_count(job); corner++)
            field_values(job, field)[corner_node(job, element, corner)] =
                *element_variable(job, element, info.mean);
    }
}

// The variables that state.h says are OF_THE_MODEL.
static void take_from_model(const Model *model, const Job *job, int element)
{
    element_record(job, element)[column(INVERSE_MASS)] = 1 / model->element_mass[element];
    if (job->parts & PART_EVOLUTION)
        set_element_value(job, element, ELEMENT_LENGTH,
                          pow(element_measure(&model->mesh, model->ordering.mesh_element[element]),
                              1.0 / job_dimension(job)));
    if (job->parts & PART_COLLAPSED)
        set_element_value(
            job, element, COLLAPSED,
            is_collapsed_element(&model->mesh, model->ordering.mesh_element[element]));
}

// Padding is deleted from the start.
static void start_patch(const Model *model, const Job *job, const Patch *patch)
{
    const Material *material = &job->materials[patch->material];
    const Point virgin = virgin_point(material);
    for (int variable = 0; variable < VARIABLE_COUNT; variable++) {
        double initial = variable_info(variable)->initial;
        for (int element = patch->first_element; initial != 0 && element < patch->end_element;
             element++)
            set_element_value(job, element, variable, initial);
    }
    for (int element = patch->first_element; element < patch->end_element; element++) {
        int original = model->ordering.mesh_element[element];
        double *record = element_record(job, element);
        set_point(record, material, material->parts, &virgin);
        record[column(LIFE_CYCLE)] = original < 0 ? ELEMENT_DELETED : ELEMENT_ACTIVE;
        if (original < 0)
            continue;
        take_from_model(model, job, element);
        start_fields(job, element, &virgin);
    }
}

static void start_moving(const Model *model, const Job *job, const NamedVector *velocity)
{
    const Indices *nodes = &mesh_find_set(&model->mesh, velocity->name)->nodes;
    for (int i = 0; i < nodes->count; i++) {
        size_t at = nodal_total(job, model->ordering.job_node[nodes->items[i]]);
        for (size_t axis = 0; axis < (size_t)job_dimension(job); axis++)
            if (!isnan(velocity->value[axis]) && job->inverse_mass[at + axis] > 0)
                job->velocity[at + axis] = velocity->value[axis];
    }
}

bool state_open(const Model *model, Job *job, Error *error)
{
    if (!state_copy(&model->job, job, error))
        return false;
    memcpy(job->position, job->reference, array_bytes(job, ARRAY_position));
    for (int node = 0; node < job->node_count; node++)
        for (int axis = 0; axis < job_dimension(job); axis++)
            job->inverse_mass[nodal_total(job, node) + (size_t)axis] =
                model_inverse_mass(model, node, axis);
    for (int patch = 0; patch < job->patch_count; patch++)
        start_patch(model, job, &job->patches[patch]);
    for (int index = 0; index < model->spec->initial_velocities.count; index++)
        start_moving(model, job, &model->spec->initial_velocities.items[index]);
    return true;
}

// Padding is deleted too, and is taken off.
int count_deleted(const Model *model, const Job *job)
{
    int count = model->mesh.element_count - job->element_count;
    for (int first = 0; first < job->element_count; first += TILE) {
        const double *life_cycle = element_record(job, first) + column(LIFE_CYCLE);
        UNROLLED (k, TILE)
            count += life_cycle[k] == ELEMENT_DELETED;
    }
    return count;
}

// The records are shared if they have room. The nodes are copied, since phantoms change places.
static bool carry_array(const Model *model, const Job *old, Job *job, JobArray array)
{
#define IS_NODAL(name, ...) array == ARRAY_##name ||
    size_t kept =
        NODE_VARIABLES(IS_NODAL) false ? sizeof(double) * nodal_total(old, model->whole_nodes) : 0;
    if (array == ARRAY_surface_heat && job->heats_surfaces)
        kept = sizeof(SurfaceHeat) * (size_t)model->whole_nodes;
    if (array == ARRAY_records)
        return array_share(job, old, array, array_bytes(old, array));
    return array_extend(job, array, array_data(old, array), kept);
}

static void restart_elements(const Model *model, const Job *job, int first, int end)
{
    const Patch patch = {job->tile_material[first / TILE], first, end};
    for (int element = first; element < end; element++)
        for (int k = 0; k < job->materials[patch.material].layout.width; k++)
            element_record(job, element)[column(k)] = 0;
    start_patch(model, job, &patch);
}

bool state_extend(const Model *model, const Job *old, Job *job, Error *error)
{
    *job = model->job;
    arrays_forget(job, ROLE_STATE);
    for (JobArray array = 0; array < ARRAY_COUNT; array++)
        if (array_role(array) == ROLE_STATE && !carry_array(model, old, job, array))
            return fail_memory(error);
    size_t phantoms = nodal_total(job, model->whole_nodes);
    memcpy(job->reference + phantoms, model->job.reference + phantoms,
           array_bytes(job, ARRAY_reference) - sizeof(double) * phantoms);
    for (int field = 0; field < FIELD_COUNT; field++)
        if (has_field(job, field))
            memcpy(field_values(job, field), field_values(old, field),
                   sizeof(double) * (size_t)model->whole_nodes);
    for (int first = old->element_count; first < job->element_count; first += TILE)
        restart_elements(model, job, first, first + TILE);
    return true;
}

void state_settle(const Model *last, const Model *model, const Indices *elements, const Job *job)
{
    for (const int32_t *element = elements->items; element < elements->items + elements->count;
         element++) {
        take_from_model(model, job, model->ordering.job_element[*element]);
        int place = *element < last->mesh.element_count ? last->ordering.job_element[*element] : -1;
        if (place >= 0 && model->ordering.mesh_element[place] < 0)
            restart_elements(model, job, place, place + 1);
    }
}
