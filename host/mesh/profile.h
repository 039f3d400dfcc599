// The quarter of a bar's outline, x >= 0 and y >= 0, meshed with quadrilaterals.
// Solid specimens are swept from it.
#pragma once

#include "grid.h"
#include "specimen.h"

// The first nodes and elements are the core: a grid of level rows, listed row by row from the
// axis outward. Any others wrap a notch.
typedef struct {
    Mesh mesh;
    int core_columns, core_rows; // of elements
    int inner_columns;           // beyond which a sweep's rings are circles; zero for all of them
} Profile;

// The mesh has the sets `top` and `surface`, and a cylinder's has `bottom`, as nodes alone.
bool profile_mesh(const Specimen *specimen, Profile *profile, Error *error);

// These are made from the profile of a bar. A holed bar has the set `hole` too, and a tube `bore`.
// A bend bar lies along x with its notch at y = 0, and has the sets `end`, `surface` and `middle`.
bool holed_profile(const Specimen *bar, Profile *profile, Error *error);
bool tube_profile(const Specimen *tube, Profile *profile, Error *error);
bool bend_bar_profile(const Specimen *bar, Profile *profile, Error *error);
// The disc of a small punch test, which stands on y = 0.
bool disc_profile(const Specimen *disc, Profile *profile, Error *error);

// Sweeps a flat mesh that stands clear of the y axis through a whole turn.
bool revolve_ring(const Mesh *flat, double size, Mesh *mesh, Error *error);

// Sweeps a profile through a quarter turn about the y axis.
bool revolve_profile(const Profile *profile, Mesh *mesh, Error *error);

// Doubles a mesh by its image in the plane normal to `axis`, joined where they touch.
// Sets hold no faces. Along y, the image of `top` is `bottom`.
bool mirror_mesh(Mesh *mesh, int axis, Error *error);

// Sweeps a flat mesh from z = 0 to `depth`, in layers of at most `size`.
bool extrude_mesh(const Mesh *flat, double depth, double size, Mesh *mesh, Error *error);

// The whole of an edge-notched plate, with sets of nodes alone.
bool plate_mesh(const Specimen *plate, Mesh *mesh, Error *error);

// The whole of a shear plate, about its middle.
bool shear_plate_mesh(const Specimen *plate, Mesh *mesh, Error *error);

bool compact_tension_mesh(const Specimen *specimen, Mesh *mesh, Error *error);
