// The specimens whose outline is that of a bar, moved or turned; and the disc of the small punch.
#include <math.h>
#include <stdlib.h>

#include "outline.h"
#include "profile.h"

static void flip_all(Mesh *mesh)
{
    for (int element = 0; element < mesh->element_count; element++)
        mesh_flip(mesh, element);
}

// The nodes on a bar's axis, which are the first of each row of its core.
static bool add_axis_set(Profile *profile, const char *name)
{
    int across = profile->core_columns + 1;
    return add_node_run(&profile->mesh, name, 0, across * profile->core_rows, across);
}

static bool rename_set(Mesh *mesh, const char *from, const char *to)
{
    MeshSet *set = mesh_make_set(mesh, to);
    if (!set)
        return false;
    MeshSet *old = mesh_find_set(mesh, from);
    SWAP(Indices, set->nodes, old->nodes);
    mesh_remove_set(mesh, old);
    return true;
}

// Keeps the nodes of a set that lie within `radius` of the origin.
static void keep_within(const Mesh *mesh, MeshSet *set, double radius)
{
    int count = 0;
    for (int k = 0; k < set->nodes.count; k++) {
        const double *x = mesh->coordinates[set->nodes.items[k]];
        if (hypot(x[0], x[1]) <= radius)
            set->nodes.items[count++] = set->nodes.items[k];
    }
    set->nodes.count = count;
}

// A quarter of a bar with a hole is one with a semicircular notch, turned over. Each row is turned
// about its own middle, which a shoulder has moved.
bool holed_profile(const Specimen *bar, Profile *profile, Error *error)
{
    Specimen notched = *bar;
    Mesh *mesh = &profile->mesh;
    notched.notch_radius = bar->hole_diameter / 2;
    notched.notch_width = bar->width - bar->hole_diameter;
    notched.imperfection = 0;
    if (!profile_mesh(&notched, profile, error))
        return false;
    for (int node = 0; node < mesh->node_count; node++) {
        double *x = mesh->coordinates[node];
        double edge = bar->grip_width > 0 ? shoulder_width_at(bar, x[1] - bar->parallel_length / 2)
                                          : bar->width / 2;
        x[0] = edge - x[0] < 1e-9 * edge ? 0 : edge - x[0];
    }
    flip_all(mesh);
    keep_within(mesh, mesh_find_set(mesh, "surface"), (1 + 1e-6) * notched.notch_radius);
    return (rename_set(mesh, "surface", "hole") && add_axis_set(profile, "surface")) ||
           fail_memory(error);
}

// The wall is half of a bar. Any notch or shoulder is on its outside.
bool tube_profile(const Specimen *tube, Profile *profile, Error *error)
{
    Specimen wall = *tube;
    double bore = tube->width - 2 * tube->wall;
    wall.width -= bore;
    wall.notch_width -= bore;
    wall.grip_width -= bore;
    if (!profile_mesh(&wall, profile, error))
        return false;
    for (int node = 0; node < profile->mesh.node_count; node++)
        profile->mesh.coordinates[node][0] += bore / 2;
    return add_axis_set(profile, "bore") || fail_memory(error);
}

// It is half of a bar of twice its width, laid on its notched side.
bool bend_bar_profile(const Specimen *bar, Profile *profile, Error *error)
{
    Specimen doubled = *bar;
    Mesh *mesh = &profile->mesh;
    doubled.width = 2 * bar->width;
    doubled.notch_width = 2 * (bar->width - bar->notch_depth);
    doubled.notch_radius = bar->notch_depth > 0 ? bar->notch_radius : 0;
    if (!profile_mesh(&doubled, profile, error))
        return false;
    for (int node = 0; node < mesh->node_count; node++) {
        double *x = mesh->coordinates[node];
        double across = bar->width - x[0];
        x[0] = x[1];
        x[1] = across;
    }
    return (rename_set(mesh, "top", "end") && add_node_run(mesh, MIDDLE_SET, 0, 0, 1)) ||
           fail_memory(error);
}

// Both faces are clamped from where the die's edge ends.
bool disc_profile(const Specimen *disc, Profile *profile, Error *error)
{
    double size = disc->element_size;
    if (!check_element_count((disc->width / size + 1) * (disc->length / size + 1), error))
        return false;
    Lines x = {0};
    Lines y = {0};
    lines_add(&x, 0);
    lines_even(&x, disc->die_diameter / 2 + disc->die_radius, size);
    int inner = profile->inner_columns = x.count - 1;
    lines_growing(&x, disc->width / 2, size);
    lines_add(&y, 0);
    lines_even(&y, disc->length, size);
    profile->core_columns = x.count - 1;
    profile->core_rows = y.count - 1;
    Mesh *mesh = &profile->mesh;
    int top = x.count * (y.count - 1);
    bool ok = grid_mesh(&x, &y, 0, 0, mesh, error) &&
              ((add_node_run(mesh, "bottom", 0, x.count - 1, 1) &&
                add_node_run(mesh, "top", top, top + x.count - 1, 1) &&
                add_node_run(mesh, "surface", x.count - 1, top + x.count - 1, x.count) &&
                add_node_run(mesh, CLAMPED_SET, inner, x.count - 1, 1) &&
                add_node_run(mesh, CLAMPED_SET, top + inner, top + x.count - 1, 1)) ||
               fail_memory(error));
    free(x.at);
    free(y.at);
    return ok;
}
