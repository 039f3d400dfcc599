#include "specimen.h"

#include "../../kernels/job/job.h"
#include "profile.h"

// A bend bar's stress changes slowly through its thickness.
#define BEND_BAR_LAYERS 2.5

static bool outline_mesh(const Specimen *specimen, Profile *profile, Error *error)
{
    switch (specimen->kind) {
    case EDGE_NOTCHED_PLATE:
        return plate_mesh(specimen, &profile->mesh, error);
    case COMPACT_TENSION:
        return compact_tension_mesh(specimen, &profile->mesh, error);
    case SHEAR_PLATE:
        return shear_plate_mesh(specimen, &profile->mesh, error);
    case BEND_BAR:
        return bend_bar_profile(specimen, profile, error);
    case SMALL_PUNCH:
        return disc_profile(specimen, profile, error);
    case TUBE:
        return tube_profile(specimen, profile, error);
    default:
        return specimen->hole_diameter > 0 ? holed_profile(specimen, profile, error)
                                           : profile_mesh(specimen, profile, error);
    }
}

static bool reduced_mesh(const Specimen *specimen, bool solid, Mesh *mesh, Error *error)
{
    Profile profile = {0};
    bool ok = outline_mesh(specimen, &profile, error);
    if (!solid) {
        *mesh = profile.mesh;
        return ok;
    }
    if (specimen->kind == TUBE)
        ok = ok && revolve_ring(&profile.mesh, specimen->element_size, mesh, error);
    else if (is_round(specimen))
        ok = ok && revolve_profile(&profile, mesh, error);
    else
        ok = ok && extrude_mesh(
                       &profile.mesh,
                       specimen->thickness / (specimen->kind == EDGE_NOTCHED_PLATE ? 1 : 2),
                       specimen->element_size * (specimen->kind == BEND_BAR ? BEND_BAR_LAYERS : 1),
                       mesh, error);
    mesh_free(&profile.mesh);
    return ok;
}

// Whether that mesh stops at the plane normal to this axis.
static bool is_cut_at(const Specimen *specimen, int geometry, int axis)
{
    int kind = specimen->kind;
    if (axis == 1)
        return is_pulled_apart(specimen) || kind == TUBE;
    if (kind == EDGE_NOTCHED_PLATE || kind == TUBE)
        return false;
    return axis == 2 ? geometry == SOLID
                     : geometry != AXISYMMETRIC && kind != COMPACT_TENSION && kind != SHEAR_PLATE;
}

Symmetry symmetry_of_planes(const bool planes[3], int load_axis)
{
    Symmetry symmetry = {.section_factor = 1};
    for (int axis = 0; axis < 3; axis++) {
        symmetry.planes[axis] = planes[axis];
        symmetry.section_factor *= planes[axis] && axis != load_axis ? 2 : 1;
    }
    return symmetry;
}

// A tube may be twisted, which no plane mirrors.
Symmetry specimen_symmetry(const Specimen *specimen, int geometry)
{
    bool planes[3];
    for (int axis = 0; axis < 3; axis++)
        planes[axis] =
            specimen->symmetry && specimen->kind != TUBE && is_cut_at(specimen, geometry, axis);
    return symmetry_of_planes(planes, 1);
}

bool specimen_mesh(const Specimen *specimen, int geometry, Mesh *mesh, Symmetry *symmetry,
                   Error *error)
{
    *mesh = (Mesh){0};
    *symmetry = specimen_symmetry(specimen, geometry);
    bool ok = reduced_mesh(specimen, geometry == SOLID, mesh, error);
    for (int axis = 0; ok && axis < 3; axis++)
        if (is_cut_at(specimen, geometry, axis) && !symmetry->planes[axis])
            ok = mirror_mesh(mesh, axis, error);
    return ok && (specimen->kind != WIRE || add_set_of_all(mesh, "wire") || fail_memory(error)) &&
           mesh_complete_sets(mesh, error);
}
