#include "specimen.h"

#include "../../kernels/job/job.h"
#include "profile.h"

static bool reduced_mesh(const Specimen *specimen, bool solid, Mesh *mesh, Error *error)
{
    Profile profile = {0};
    bool plate = specimen->kind == EDGE_NOTCHED_PLATE;
    bool ok = plate ? plate_mesh(specimen, &profile.mesh, error)
              : specimen->kind == COMPACT_TENSION
                  ? compact_tension_mesh(specimen, &profile.mesh, error)
                  : profile_mesh(specimen, &profile, error);
    if (!solid) {
        *mesh = profile.mesh;
        return ok;
    }
    if (is_round(specimen))
        ok = ok && revolve_profile(&profile, mesh, error);
    else
        ok = ok && extrude_mesh(&profile.mesh, specimen->thickness / (plate ? 1 : 2),
                                specimen->element_size, mesh, error);
    mesh_free(&profile.mesh);
    return ok;
}

bool specimen_mesh(const Specimen *specimen, int geometry, Mesh *mesh, Symmetry *symmetry,
                   Error *error)
{
    *mesh = (Mesh){0};
    bool solid = geometry == SOLID;
    bool flat = specimen->kind != EDGE_NOTCHED_PLATE && specimen->kind != COMPACT_TENSION &&
                geometry != AXISYMMETRIC;
    bool quartered = solid && specimen->kind != EDGE_NOTCHED_PLATE;
    *symmetry = (Symmetry){{flat, is_pulled_apart(specimen), quartered}, 1};
    bool ok = reduced_mesh(specimen, solid, mesh, error);
    for (int axis = 0; ok && axis < 3; axis++) {
        if (symmetry->planes[axis] && !specimen->symmetry) {
            ok = mirror_mesh(mesh, axis, error);
            symmetry->planes[axis] = false;
        }
        symmetry->section_factor *= symmetry->planes[axis] && axis != 1 ? 2 : 1;
    }
    return ok && (specimen->kind != WIRE || add_set_of_all(mesh, "wire") || fail_memory(error)) &&
           mesh_complete_sets(mesh, error);
}
