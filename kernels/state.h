// The state table: every variable that an element or a node carries through time, declared once.
// Storage, the kernels' loads and stores, outputs, the remap and the checkpoint follow from it.
#pragma once

#include "parts.h"
#include "tensor.h"

#ifdef __cplusplus
extern "C" {
#endif

// An element's variables, as X(ID, name, rank, users, initial, update, transfer, unit, output).
//
//   name      is also that in checkpoints and outputs, so it must never change once released.
//   rank      gives the components, and how they rotate. A SCALAR does not rotate. A symmetric
//             TENSOR turns with the element's spin, unless it is held along the material's axes.
//             The VECTORS of the hourglass modes are held along the element's own edges.
//   users     are the parts that need it. A material with none of them does not store it, and
//             reads it as `initial`.
//   update    is what a step of the material does with it. It is READ only, REPLACED, or SUMMED in
//             double precision from the step's gain. One that is APART is not in a `Point`, and
//             neither is one that is SUMMED_APART.
//   transfer  is how it passes to a new mesh. An INTENSIVE value is copied, an EXTENSIVE one is
//             shared out by volume, and the model gives those that are OF_THE_MODEL afresh.
//   output    says whether frames, probes and the library show it.
//
// The variables up to the strain have the same columns in every record.
// clang-format off
#define ELEMENT_VARIABLES(X) \
    X(LIFE_CYCLE, life_cycle, SCALAR, ANY_MATERIAL, 0, APART, INTENSIVE, NONE, HIDDEN) \
    X(EVENT, event, SCALAR, ANY_MATERIAL, 0, APART, INTENSIVE, NONE, HIDDEN) \
    X(INVERSE_MASS, inverse_mass, SCALAR, ANY_MATERIAL, 0, APART, OF_THE_MODEL, PER_MASS, HIDDEN) \
    /* The bulk viscosity's mean stress of the last step, times the volume. */ \
    X(VISCOUS_STRESS, viscous_stress, SCALAR, ANY_MATERIAL, 0, APART, EXTENSIVE, ENERGY, HIDDEN) \
    /* The elastic logarithmic strain. A law receives its trial value. */ \
    X(STRAIN, strain, TENSOR, ANY_MATERIAL, 0, REPLACED, INTENSIVE, NONE, HIDDEN) \
    X(HOURGLASS, hourglass_force, VECTORS, ANY_MATERIAL, 0, APART, EXTENSIVE, FORCE, HIDDEN) \
    \
    /* The hardening variable alpha, and the hardening curve there, which elastic steps reuse. */ \
    X(PLASTIC_STRAIN, plastic_strain, SCALAR, ANY_PLASTICITY, 0, SUMMED, INTENSIVE, NONE, SHOWN) \
    X(YIELD_STRESS, yield_stress, SCALAR, ANY_PLASTICITY, 0, REPLACED, INTENSIVE, STRESS, HIDDEN) \
    X(YIELD_SLOPE, yield_slope, SCALAR, ANY_PLASTICITY, 0, REPLACED, INTENSIVE, STRESS, HIDDEN) \
    /* The local damage or porosity, and the element's means of the diffused fields. */ \
    X(DAMAGE, damage, SCALAR, ANY_LOCAL_DAMAGE, 0, SUMMED, INTENSIVE, NONE, SHOWN) \
    X(NONLOCAL_DAMAGE, nonlocal_damage, SCALAR, PART_NONLOCAL, 0, READ, INTENSIVE, NONE, SHOWN) \
    X(PHASE_FIELD, phase_field, SCALAR, PART_PHASE_FIELD, 0, READ, INTENSIVE, NONE, SHOWN) \
    /* Above the initial temperature; and the rise for which the strain has been expanded. */ \
    X(TEMPERATURE_RISE, temperature_rise, SCALAR, PART_HEATING, 0, SUMMED, INTENSIVE, \
      TEMPERATURE, SHOWN) \
    X(EXPANDED_RISE, expanded_rise, SCALAR, PART_EXPANSION, 0, REPLACED, INTENSIVE, TEMPERATURE, \
      HIDDEN) \
    /* Stored only where it can differ from alpha. */ \
    X(EQUIVALENT_PLASTIC_STRAIN, equivalent_plastic_strain, SCALAR, \
      PART_LEMAITRE | PART_GTN | PART_CAM_CLAY | PART_WEAKENING | PART_USER_LAW, 0, SUMMED, INTENSIVE, \
      NONE, SHOWN) \
    X(FRACTURE_INDICATOR, fracture_indicator, SCALAR, PART_INDICATOR, 0, SUMMED, INTENSIVE, NONE, \
      SHOWN_IF_USED) \
    /* The fraction of the undamaged stress that is carried. */ \
    X(INTEGRITY, integrity, SCALAR, ANY_DEGRADATION, 1, REPLACED, INTENSIVE, NONE, HIDDEN) \
    /* The undamaged energy densities that drive a phase field, and that which it degrades. */ \
    X(TENSILE_ENERGY, tensile_energy, SCALAR, PART_PHASE_FIELD, 0, REPLACED, INTENSIVE, STRESS, HIDDEN) \
    X(PLASTIC_ENERGY, plastic_energy, SCALAR, PART_PHASE_FIELD, 0, SUMMED, INTENSIVE, STRESS, HIDDEN) \
    X(EXPOSED_ENERGY, exposed_energy, SCALAR, PART_PHASE_FIELD, 0, APART, INTENSIVE, STRESS, HIDDEN) \
    /* The source of each diffused field at its last solve. */ \
    X(SOLVED_DAMAGE, solved_damage, SCALAR, PART_NONLOCAL, 0, APART, INTENSIVE, NONE, HIDDEN) \
    X(SOLVED_DRIVE, solved_drive, SCALAR, PART_PHASE_FIELD, 0, APART, INTENSIVE, STRESS, HIDDEN) \
    /* The part of the temperature rise that the nodes hold too. */ \
    X(NODAL_RISE, nodal_rise, SCALAR, PART_CONDUCTION, 0, APART, INTENSIVE, TEMPERATURE, HIDDEN) \
    X(STRETCH, thickness_stretch, SCALAR, PART_PLANE_STRESS, 1, SUMMED_APART, INTENSIVE, NONE, HIDDEN) \
    \
    /* The unit quaternion that turns x, y and z into the material's axes. */ \
    X(AXES_W, axes_w, SCALAR, PART_ANISOTROPY, 1, SUMMED, INTENSIVE, NONE, HIDDEN) \
    X(AXES_X, axes_x, SCALAR, PART_ANISOTROPY, 0, SUMMED, INTENSIVE, NONE, HIDDEN) \
    X(AXES_Y, axes_y, SCALAR, PART_ANISOTROPY, 0, SUMMED, INTENSIVE, NONE, HIDDEN) \
    X(AXES_Z, axes_z, SCALAR, PART_ANISOTROPY, 0, SUMMED, INTENSIVE, NONE, HIDDEN) \
    /* They are held along those axes, and so need no turning of their own. */ \
    X(BACK_STRESS_1, back_stress_1, TENSOR, PART_BACK_STRESS, 0, REPLACED, INTENSIVE, STRESS, HIDDEN) \
    X(BACK_STRESS_2, back_stress_2, TENSOR, PART_BACK_STRESS << 1, 0, REPLACED, INTENSIVE, STRESS, HIDDEN) \
    X(BACK_STRESS_3, back_stress_3, TENSOR, PART_BACK_STRESS << 2, 0, REPLACED, INTENSIVE, STRESS, HIDDEN) \
    X(BACK_STRESS_4, back_stress_4, TENSOR, PART_BACK_STRESS << 3, 0, REPLACED, INTENSIVE, STRESS, HIDDEN) \
    /* The flow stress at which it met its criterion of failure, and zero before that; the share of */ \
    /* its stress that it has lost since; and the length over which that loss is spread. */ \
    X(INITIATION_STRESS, initiation_stress, SCALAR, PART_EVOLUTION, 0, REPLACED, INTENSIVE, STRESS, HIDDEN) \
    X(DEGRADATION, degradation, SCALAR, PART_EVOLUTION, 0, SUMMED, INTENSIVE, NONE, SHOWN_IF_USED) \
    X(ELEMENT_LENGTH, element_length, SCALAR, PART_EVOLUTION, 0, APART, OF_THE_MODEL, LENGTH, HIDDEN) \
    LAW_VARIABLES(X) \
    \
    /* Flags, which are 0 or 1 and independent of one another and of the life cycle. */ \
    /* It is a triangle, a tetrahedron or a wedge. */ \
    X(COLLAPSED, collapsed, SCALAR, PART_COLLAPSED, 0, APART, OF_THE_MODEL, NONE, HIDDEN) \
    /* It takes no damage. */ \
    X(SHIELDED, shielded, SCALAR, PART_SHIELDED, 0, APART, INTENSIVE, NONE, HIDDEN) \
    /* It fails by its local damage; see host/crack/ligament.h. */ \
    X(LIGAMENT, ligament, SCALAR, PART_NONLOCAL, 0, APART, INTENSIVE, NONE, HIDDEN) \
    /* It is a thin piece of a cut element, which may not hold up the time step. */ \
    X(SLIVER, sliver, SCALAR, PART_CUT, 0, APART, INTENSIVE, NONE, HIDDEN) \
    /* It meets the criterion for a crack; it has flowed far since; and alpha when it first did. */ \
    X(INITIATED, initiated, SCALAR, PART_CRACKING, 0, APART, INTENSIVE, NONE, HIDDEN) \
    X(OVERSTRAINED, overstrained, SCALAR, PART_CRACKING, 0, APART, INTENSIVE, NONE, HIDDEN) \
    X(INITIATION_STRAIN, initiation_strain, SCALAR, PART_CRACKING, 0, APART, INTENSIVE, NONE, HIDDEN)

// A node's vectors, as X(name, transfer). Each is an array of the job. The diffused scalars are
// listed in fields/fields.h, and are all intensive.
#define NODE_VARIABLES(X) \
    X(reference, OF_THE_MODEL)      /* the undeformed position */ \
    X(position, INTENSIVE) \
    X(velocity, INTENSIVE)          /* at the middle of the coming step */ \
    X(observed_velocity, INTENSIVE) /* at the end of the last step that was observed */ \
    X(inverse_mass, OF_THE_MODEL)   /* zero along an axis on which the node cannot move */
// clang-format on

// The values are those of the output `status`.
typedef enum { ELEMENT_ACTIVE, ELEMENT_WEAKENED, ELEMENT_DELETED } LifeCycle;

// Why a kernel has changed an element's life cycle, from the least to the most grave. The event
// stays until the host has counted it. From EVENT_FAILED on, the element is deleted.
typedef enum {
    EVENT_NONE,
    EVENT_WEAKENED,
    EVENT_FAILED,
    EVENT_CRUSHED, // its stable step has collapsed
    EVENT_INVERTED,
    EVENT_DIVERGED, // its return map did not converge
    EVENT_NOT_FINITE
} Event;

#define AS_VARIABLE_ID(ID, ...) ID,
typedef enum { ELEMENT_VARIABLES(AS_VARIABLE_ID) VARIABLE_COUNT } Variable;

typedef enum { RANK_SCALAR, RANK_TENSOR, RANK_VECTORS } Rank;
typedef enum { TRANSFER_INTENSIVE, TRANSFER_EXTENSIVE, TRANSFER_OF_THE_MODEL } Transfer;
typedef enum {
    UNIT_NONE,
    UNIT_LENGTH,
    UNIT_VELOCITY,
    UNIT_FORCE,
    UNIT_STRESS,
    UNIT_ENERGY,
    UNIT_PER_MASS,
    UNIT_TEMPERATURE
} Unit;
typedef enum { OUTPUT_HIDDEN, OUTPUT_SHOWN, OUTPUT_SHOWN_IF_USED } Output;

// A row of the table, for the host.
typedef struct {
    const char *name;
    Rank rank;
    int users;
    double initial;
    bool summed;
    Transfer transfer;
    Unit unit;
    Output output;
} VariableInfo;

const VariableInfo *variable_info(int variable);
int variable_components(int variable, int parts);

// Element arrays are structure-of-arrays in tiles of TILE elements: one base address then
// reaches every column of an element, and a GPU warp still reads whole cache lines.
enum { TILE = 8 };

// How far a column is from the first, in a tile.
KERNEL size_t column(int index)
{
    return (size_t)index * TILE;
}

// A record holds the variables of one element. All the elements of a material have one layout.
enum { WIDEST_SCALAR = 1, WIDEST_TENSOR = 6, WIDEST_VECTORS = 12 };
#define AS_WIDEST(ID, name, rank, ...) char name[WIDEST_##rank];
typedef struct {
    ELEMENT_VARIABLES(AS_WIDEST)
} EveryColumn;
enum { NOT_STORED = -1, MAX_RECORD_WIDTH = sizeof(EveryColumn) };
typedef struct {
    int32_t offset[VARIABLE_COUNT]; // of each variable's first column
    int32_t width;                  // in columns
} RecordLayout;

RecordLayout record_layout(int parts);

#ifdef __cplusplus
}
#endif
