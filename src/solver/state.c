#include "state.h"

#include <string.h>

#include "../../kernels/job/arrays.h"
#include "../../kernels/job/record.h"

// An array that `from` lacks starts zeroed.
bool state_copy(const Job *from, Job *to, Error *error)
{
    *to = *from;
    for (JobArray array = 0; array < ARRAY_COUNT; array++)
        if (array_role(array) == ROLE_STATE)
            array_point_to(to, array, NULL);
    for (JobArray array = 0; array < ARRAY_COUNT; array++) {
        if (array_role(array) != ROLE_STATE)
            continue;
        if (!array_allocate(to, array))
            return fail_memory(error);
        if (array_data(from, array))
            memcpy(array_data(to, array), array_data(from, array), array_bytes(to, array));
    }
    return true;
}

void state_free(Job *job)
{
    arrays_free(job, ROLE_STATE);
}

// A diffused field starts at the value that the element's point has.
static void start_fields(const Job *job, int element, const Point *virgin)
{
    const Material *material = element_material(job, element);
    for (int field = 0; field < FIELD_COUNT; field++) {
        FieldInfo info = field_info(field);
        if (!(material->parts & info.part))
            continue;
        field_coefficients(material, field, virgin, element_variable(job, element, info.solved));
        for (int corner = 0; corner < corner_count(job); corner++)
            field_values(job, field)[corner_node(job, element, corner)] =
                *element_variable(job, element, info.mean);
    }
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
        record[column(INVERSE_MASS)] = 1 / model->element_mass[element];
        if (material->parts & PART_COLLAPSED)
            set_element_value(job, element, COLLAPSED,
                              is_collapsed_element(&model->mesh, original));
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

int count_deleted(const Model *model, const Job *job)
{
    int count = 0;
    for (int element = 0; element < model->mesh.element_count; element++)
        count += is_deleted(job, model->ordering.job_element[element]);
    return count;
}
