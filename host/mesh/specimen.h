// Meshes of standard test pieces. The axis of loading is y.
#pragma once

#include "mesh.h"

typedef enum {
    ROUND_BAR,
    CYLINDER,
    FLAT_BAR,
    EDGE_NOTCHED_PLATE,
    WIRE,
    COMPACT_TENSION,
    SHEAR_PLATE,
    BEND_BAR,
    SMALL_PUNCH,
    TUBE
} SpecimenKind;

// How far a compact tension specimen reaches before its load line, in widths.
#define MOUTH_OFFSET 0.25
#define PIN_SET "pins"
#define CLAMPED_SET "clamped"
#define MIDDLE_SET "middle"

// A dimension that is not given is NAN. `width` is also the diameter, and `length` the height.
typedef struct {
    int kind;
    double length, width, thickness;
    double notch_radius, notch_width;
    double notch_length, notch_height, fine_height; // of a plate
    double imperfection, imperfection_length;
    double element_size, flattening;
    bool symmetry;
    double notch_angle;                                  // between the flanks of a V, in degrees
    double grip_width, parallel_length, shoulder_radius; // of a bar or a tube with shoulders
    double hole_diameter, wall;                          // of a flat bar; of a tube
    double ligament_length, notch_offset;                // of a shear plate
    double notch_depth, span, anvil_radius;              // of a bend bar
    double punch_radius;                                 // also that of a bend bar's striker
    double die_diameter, die_radius;                     // of the small punch
} Specimen;

// Along the bar, from the end of the parallel part to the grip.
double shoulder_length(const Specimen *specimen);
// Along the bar, from the middle to the end of its notch or its hole.
double notch_reach(const Specimen *specimen);

// It stands on y = 0, and is meshed evenly.
static inline bool is_upright(const Specimen *specimen)
{
    return specimen->kind == CYLINDER || specimen->kind == WIRE;
}

static inline bool is_round(const Specimen *specimen)
{
    return specimen->kind == ROUND_BAR || specimen->kind == SMALL_PUNCH || specimen->kind == TUBE ||
           is_upright(specimen);
}

// It is mirrored in y = 0, and pulled both ways from there.
static inline bool is_pulled_apart(const Specimen *specimen)
{
    return specimen->kind == ROUND_BAR || specimen->kind == FLAT_BAR ||
           specimen->kind == COMPACT_TENSION;
}

static inline bool is_bar(const Specimen *specimen)
{
    return specimen->kind == ROUND_BAR || specimen->kind == FLAT_BAR;
}

// It is meshed from end to end, and is held at its bottom unless the case says otherwise.
static inline bool is_held_below(const Specimen *specimen)
{
    return specimen->kind == SHEAR_PLATE || specimen->kind == TUBE;
}

static inline bool has_tools(const Specimen *specimen)
{
    return specimen->kind == BEND_BAR || specimen->kind == SMALL_PUNCH;
}

// What of the whole specimen a mesh stands for.
typedef struct {
    bool planes[3];        // the coordinate planes, by their normals, that mirror it
    double section_factor; // the whole cross-section over the meshed one
} Symmetry;

// The plane across the axis of loading does not cut the section.
Symmetry symmetry_of_planes(const bool planes[3], int load_axis);
Symmetry specimen_symmetry(const Specimen *specimen, int geometry);

// In plane strain a wire is a strip.
// Free the mesh whether or not this succeeds.
bool specimen_mesh(const Specimen *specimen, int geometry, Mesh *mesh, Symmetry *symmetry,
                   Error *error);
