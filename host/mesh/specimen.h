// Meshes of standard test pieces. The axis of loading is y.
#pragma once

#include "mesh.h"

typedef enum {
    ROUND_BAR,
    CYLINDER,
    FLAT_BAR,
    EDGE_NOTCHED_PLATE,
    WIRE,
    COMPACT_TENSION
} SpecimenKind;

// How far a compact tension specimen reaches before its load line, in widths.
#define MOUTH_OFFSET 0.25
#define PIN_SET "pins"

// A dimension that is not given is NAN. `width` is also the diameter, and `length` the height.
typedef struct {
    int kind;
    double length, width, thickness;
    double notch_radius, notch_width;
    double notch_length, notch_height, fine_height; // of a plate
    double imperfection, imperfection_length;
    double element_size, flattening;
    bool symmetry;
} Specimen;

// It stands on y = 0, and is meshed evenly.
static inline bool is_upright(const Specimen *specimen)
{
    return specimen->kind == CYLINDER || specimen->kind == WIRE;
}

static inline bool is_round(const Specimen *specimen)
{
    return specimen->kind == ROUND_BAR || is_upright(specimen);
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

// What of the whole specimen a mesh stands for.
typedef struct {
    bool planes[3];        // the coordinate planes, by their normals, that mirror it
    double section_factor; // the whole cross-section over the meshed one
} Symmetry;

// In plane strain a wire is a strip.
// Free the mesh whether or not this succeeds.
bool specimen_mesh(const Specimen *specimen, int geometry, Mesh *mesh, Symmetry *symmetry,
                   Error *error);
