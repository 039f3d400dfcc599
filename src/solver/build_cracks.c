// Finds the planes of symmetry that cracks may run along, and lays the case's own cracks.
#include "../../host/crack/path.h"
#include "model.h"

// A straight face that is held across and free along is a plane of symmetry too.
static void mark_rollers(Model *model, int index)
{
    Cracks *cracks = &model->cracks;
    const Condition *condition = &model->job.conditions[index];
    int axis = condition->motion[0] == AXIS_FREE;
    if (condition->motion[axis] == AXIS_FREE || condition->motion[1 - axis] != AXIS_FREE ||
        condition->value[axis] != 0 || (axis == 0 && model->job.geometry == AXISYMMETRIC))
        return;
    const MeshSet *set = mesh_find_set(&cracks->whole, model->spec->boundaries.items[index].name);
    for (int i = 0; i < set->faces.count; i++) {
        int32_t nodes[4];
        mesh_face_nodes(&cracks->whole, set->faces.items[i], nodes);
        Vec along =
            vec_unit(vec_between(node_place(cracks, nodes[0]), node_place(cracks, nodes[1])));
        for (int k = 0; k < 2 && fabs(axis == 0 ? along.x : along.y) < 1e-4; k++)
            cracks->mirrors[nodes[k]] |= (uint8_t)(1 << axis);
    }
}

static void mark_mirrors(Model *model)
{
    Cracks *cracks = &model->cracks;
    for (int node = 0; node < cracks->whole.node_count; node++)
        for (int axis = 0; axis < 2; axis++)
            if (model->symmetry.planes[axis] && cracks->whole.coordinates[node][axis] == 0)
                cracks->mirrors[node] |= (uint8_t)(1 << axis);
    for (int index = 0; index < model->spec->boundaries.count; index++)
        mark_rollers(model, index);
}

bool build_cracks(Model *model, Error *error)
{
    const Case *spec = model->spec;
    Cracks *cracks = &model->cracks;
    if (!cracks->pieces)
        return true;
    mark_mirrors(model);
    model->job.segment_rate = SEGMENT_FREQUENCY / model->stable_step[model->limiting_element];
    for (int index = 0; index < spec->cracks.count; index++) {
        const CaseCrack *crack = &spec->cracks.items[index];
        int before = cracks->cut_count;
        if (!lay_crack(cracks, (Vec){crack->from[0], crack->from[1]},
                       (Vec){crack->to[0], crack->to[1]}))
            return fail_memory(error);
        if (cracks->cut_count == before)
            return fail_case(spec, error, PATH("cracks", crack->name),
                             "this cuts no element: it is outside the mesh, shorter than an "
                             "element, or within one of another crack");
    }
    return cracks->cut_count == 0 || model_recut(model, NULL, 0, error);
}
