// What `check` says of a mesh and of a model.
#include "../../host/mesh/geometry.h"
#include "../../kernels/job/arrays.h"
#include "summary.h"

static json_t *describe_sets(const Mesh *mesh)
{
    json_t *sets = json_object();
    for (const MeshSet *set = mesh->sets; set && set < mesh->sets + mesh->set_count; set++)
        json_object_set_new(sets, set->name,
                            json_pack("{si si si}", "nodes", set->nodes.count + set->unused_nodes,
                                      "elements", set->elements.count, "faces", set->faces.count));
    return sets;
}

json_t *describe_mesh(const Mesh *mesh)
{
    Box box = mesh_bounds(mesh);
    Extremes extremes = mesh_extremes(mesh);
    json_t *bounds = json_array();
    for (int axis = 0; axis < mesh->dimension; axis++)
        json_array_append_new(bounds, json_pack("[ff]", box.low[axis], box.high[axis]));
    return json_pack(
        "{si si si si so so so si sI sf sI so}", "dimension", mesh->dimension, "nodes",
        mesh->node_count + mesh->unused_nodes, "unused_nodes", mesh->unused_nodes, "elements",
        mesh->element_count, "measure", json_number_or_null(mesh_measure(mesh)), "bounds", bounds,
        "sets", describe_sets(mesh), "flipped_elements", mesh->flipped_elements, "worst_element",
        (json_int_t)mesh->element_ids[extremes.worst], "worst_quality", extremes.quality,
        "limiting_element", (json_int_t)mesh->element_ids[extremes.thinnest], "ignored_keywords",
        json_text(mesh->ignored));
}

// The job's arrays, with about a third more slots than nodes, and the host's mesh and maps.
static double estimate_memory(const Model *model)
{
    Job job = model->job;
    job.slot_count = job.node_count + job.node_count / 3;
    double bytes = (double)corner_total(&job) * sizeof(int32_t) + 40.0 * job.element_count +
                   48.0 * job.node_count;
    for (JobArray array = 0; array < ARRAY_COUNT; array++)
        bytes += (double)array_bytes(&job, array);
    return bytes;
}

json_t *describe_model(const Model *model)
{
    double step = model->stable_step[model->limiting_element];
    int limiting = model->ordering.mesh_element[model->limiting_element];
    json_t *description = describe_mesh(whole_mesh(model));
    json_t *more = json_pack(
        "{ss sf sf sf sI sf sI sI so}", "units", model->spec->units == UNITS_SI ? "si" : "mm",
        "mass", model->mass, "added_mass_ratio", model->added_mass / model->mass, "time_step", step,
        "limiting_element", (json_int_t)model->mesh.element_ids[limiting], "duration",
        model->job.duration, "steps", (json_int_t)ceil(model->job.duration / step), "memory_bytes",
        (json_int_t)estimate_memory(model), "warnings", json_warnings(&model->warnings));
    json_object_update(description, more);
    json_decref(more);
    return description;
}
