// The case's mesh, from a specimen or a file.
#include "../../host/mesh/geometry.h"
#include "../../host/mesh/read.h"
#include "model.h"

static bool make_specimen(Model *model, Error *error)
{
    const Case *spec = model->spec;
    if (specimen_mesh(&spec->specimen, spec->geometry, &model->mesh, &model->symmetry, error))
        return true;
    const Error cause = *error;
    if (cause.status == STATUS_BAD_INPUT)
        case_error(spec, error, PATH("mesh", "element_size"), "%s", cause.text);
    return false;
}

// Nodes within rounding of the axis are put on it, where they are then held.
static bool snap_to_axis(Model *model, Error *error)
{
    Mesh *mesh = &model->mesh;
    Box box = mesh_bounds(mesh);
    for (int node = 0; node < mesh->node_count; node++) {
        double *x = &mesh->coordinates[node][0];
        *x = fabs(*x) < 1e-7 * box.high[0] ? 0 : *x;
        if (*x < 0)
            return fail_case(
                model->spec, error, PATH("mesh", "file"),
                "node %lld has x = %g, but an axisymmetric mesh lies in x >= 0, with y as its axis",
                (long long)mesh->node_ids[node], *x);
    }
    return true;
}

static bool read_file(Model *model, Error *error)
{
    const Case *spec = model->spec;
    Mesh *mesh = &model->mesh;
    model->symmetry.section_factor = 1;
    if (!mesh_read(spec->mesh_file, mesh, error))
        return false;
    if (mesh->dimension != case_dimension(spec))
        return fail_case(spec, error, PATH("analysis", "geometry"),
                         "this needs a mesh in %d dimensions, but %s has %d", case_dimension(spec),
                         spec->mesh_file, mesh->dimension);
    for (int node = 0; node < mesh->node_count; node++)
        for (int i = 0; i < 3; i++)
            mesh->coordinates[node][i] *= spec->mesh_scale;
    return spec->geometry != AXISYMMETRIC || snap_to_axis(model, error);
}

bool build_mesh(Model *model, Error *error)
{
    return (model->spec->mesh_file ? read_file(model, error) : make_specimen(model, error)) &&
           mesh_dies(&model->plan, &model->mesh, error) &&
           (add_set_of_all(&model->mesh, "all") || fail_memory(error));
}
