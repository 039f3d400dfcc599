// Gives sets their damage at the start. A local damage belongs to elements, and a phase field to
// nodes.
#include "../../kernels/job/record.h"
#include "features.h"

static bool applies(const Case *spec)
{
    return spec->initial_damage.count > 0;
}

// Returns how many elements have a damage.
static int damage_elements(const Simulation *simulation, const MeshSet *set, double value)
{
    const Job *job = &simulation->job;
    int count = 0;
    for (int k = 0; k < set->elements.count; k++) {
        int element = simulation->model->ordering.job_element[set->elements.items[k]];
        int parts = element_material(job, element)->parts;
        set_element_value(job, element, DAMAGE,
                          parts & PART_CRITERION ? value : fmin(value, 1 - RESIDUAL_INTEGRITY));
        count += (parts & ANY_LOCAL_DAMAGE) != 0;
    }
    return count;
}

// Returns how many elements have a phase field. Their last drive is made one that calls for a
// solve.
static int damage_nodes(const Simulation *simulation, const MeshSet *set, double value)
{
    const Job *job = &simulation->job;
    const Ordering *ordering = &simulation->model->ordering;
    if (!has_field(job, FIELD_PHASE_FIELD))
        return 0;
    double *field = field_values(job, FIELD_PHASE_FIELD);
    for (int k = 0; k < set->nodes.count; k++)
        field[ordering->job_node[set->nodes.items[k]]] = value;
    int count = 0;
    for (int element = 0; element < job->element_count; element++) {
        const Material *material = element_material(job, element);
        double mean = 0;
        for (int corner = 0; corner < corner_count(job); corner++)
            mean += field[corner_node(job, element, corner)] / corner_count(job);
        if (!(material->parts & PART_PHASE_FIELD) || ordering->mesh_element[element] < 0 ||
            (mean == 0 && value > 0))
            continue;
        set_element_value(job, element, PHASE_FIELD, mean);
        set_element_value(job, element, SOLVED_DRIVE,
                          -material->phase_field.toughness / material->phase_field.length);
        count++;
    }
    return count;
}

static bool open_damage(void *state, Simulation *simulation, Store *checkpoint, Error *error)
{
    (void)state;
    const Model *model = simulation->model;
    for (int k = 0; !checkpoint && k < model->spec->initial_damage.count; k++) {
        const NamedNumber *given = &model->spec->initial_damage.items[k];
        const char *const *path = PATH("initial_damage", given->name);
        const MeshSet *set = model_set(model, given->name, path, error);
        if (!set)
            return false;
        if (damage_elements(simulation, set, given->value) +
                damage_nodes(simulation, set, given->value) ==
            0)
            return fail_case(model->spec, error, path,
                             "the set needs elements whose material has a damage law or a fracture "
                             "criterion, or nodes with a phase field");
    }
    return true;
}

const Feature INITIAL_DAMAGE_FEATURE = {.size = 1, .applies = applies, .open = open_damage};
