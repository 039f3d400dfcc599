// One simulation as the kernels see it: flat arrays, their sizes, and a clock.
#pragma once

#include "../materials/laws.h"
#include "cohesive_segments.h"
#include "contact_pairs.h"

typedef enum { AXISYMMETRIC, PLANE_STRAIN, SOLID, PLANE_STRESS } Geometry;

// Element arrays are structure-of-arrays in tiles of TILE elements: one base address then
// reaches every column of an element, and a GPU warp still reads whole cache lines.
enum { TILE = 8 };

// The columns of an element's record.
typedef enum {
    STATUS,
    INVERSE_MASS,
    VISCOUS_STRESS,
    PLASTIC_STRAIN,
    YIELD_STRESS,
    YIELD_SLOPE,
    DAMAGE,
    NONLOCAL_DAMAGE,
    INTEGRITY,
    SOLVED_SOURCE, // the damage, or the crack's drive, at the last diffusion solve
    TENSILE_ENERGY,
    INITIATION_STRAIN = TENSILE_ENERGY, // alpha when it initiated; no phase field goes with that

    PLASTIC_ENERGY,
    EXPOSED_ENERGY,        // of a phase field, at the last step
    STRETCH,               // of the thickness, in plane stress
    COLLAPSED,             // 1 for a triangle, a tetrahedron or a wedge
    STRAIN,                // six columns
    HOURGLASS = STRAIN + 6 // one column for each mode and axis
} Column;

// Kernels move an element from the states that bear load to a flagged one, which bears none.
// The host rules on flagged elements.
typedef enum {
    ELEMENT_SLIVER = -6,  // a thin piece of a cut element, which may not hold up the time step
    ELEMENT_OVERSTRAINED, // initiated, and drawn far out since
    ELEMENT_INITIATED,    // meets the criterion for a crack, and is shielded too
    ELEMENT_SHIELDED,     // active, but takes no damage
    ELEMENT_WEAKENING,    // weakened, but not yet counted by the host
    ELEMENT_LIGAMENT,     // active, but judged by its local damage; see host/crack/ligament.h
    ELEMENT_ACTIVE,
    ELEMENT_WEAKENED,
    ELEMENT_DELETED, // also the padding of a tile
    FLAGGED_FAILED,
    FLAGGED_CRUSHED, // its stable step has collapsed
    FLAGGED_INVERTED,
    FLAGGED_DIVERGED, // its return map did not converge
    FLAGGED_NOT_FINITE
} ElementStatus;

// Sums and maxima over the mesh. Each worker keeps its own, and a history row folds them.
typedef enum {
    PLASTIC_WORK,
    DAMAGE_WORK,
    FRACTURE_WORK,
    COHESIVE_WORK,
    HOURGLASS_WORK,
    VISCOUS_WORK,
    CONTACT_WORK,
    FRICTION_WORK,
    DELETED_ENERGY,
    ELASTIC_ENERGY,
    KINETIC_ENERGY,
    MAX_DAMAGE,
    MAX_PLASTIC_STRAIN,
    MAX_PENETRATION, // over the size of a face
    ENERGY_SUMS
} EnergySum;

// A compact piece of the mesh, of one material, with the nodes that it is first to touch.
// Patches depend on the mesh alone, and fix the order of every sum on the CPU.
typedef struct {
    int32_t material;
    int32_t first_element, end_element; // multiples of TILE
    int32_t first_node, end_node;       // multiples of TILE
    int32_t first_boundary, end_boundary;
    int32_t first_surface, end_surface;
} Patch;

typedef enum {
    AMPLITUDE_SMOOTH,
    AMPLITUDE_LINEAR,
    AMPLITUDE_STEP,
    AMPLITUDE_ACCELERATING,
    AMPLITUDE_TABLE
} AmplitudeShape;
typedef enum { AXIS_FREE, AXIS_VELOCITY, AXIS_DISPLACEMENT } AxisMotion;

// What is applied to one set, or to a rigid shape, which has no entries.
// A fixed axis is a velocity of zero.
typedef struct {
    int32_t motion[3];
    double value[3];
    double traction[3], pressure;
    int32_t amplitude, first_point, point_count; // a table's rows in `curves`
    int32_t first_entry, end_entry;
} Condition;

// A node's membership of a condition's set, with its sums since the last history row.
typedef struct {
    int32_t condition;
    int32_t next;  // the same node's next membership, or -1
    int32_t holds; // a bit for each axis that this membership constrains
    int32_t first_face, end_face;
    double force[3], impulse[3], displacement_integral[3], work;
} BoundaryEntry;

typedef struct {
    int32_t node, first_entry;
    double mass;
} BoundaryNode;

// A loaded face, seen from nodes[0]. The nodes run anticlockwise from outside; in two
// dimensions `reversed` says that the body lies to the right of the edge, not to the left.
typedef struct {
    int32_t element, nodes[4], reversed;
    double share; // below 1 where a crack has cut the face
} FaceCorner;

typedef struct {
    int32_t node, element;
} Probe;

typedef enum { PHASE_STEP, PHASE_PREPARE, PHASE_SWEEP, PHASE_PUBLISH, PHASE_PAUSED } Phase;
typedef enum { FAULT_NONE, FAULT_ELEMENT, FAULT_DIFFUSION } Fault;

// Maxima that one stage gathers for the clock. None is negative.
typedef enum {
    MAXIMUM_RATE,      // 1 / stable step
    MAXIMUM_DRIFT,     // change in the source of the diffusion problem since its last solve
    MAXIMUM_FLAG,      // an ElementStatus
    MAXIMUM_TRAVEL,    // of the contact surfaces since the last search
    MAXIMUM_INITIATED, // 1 if an element has just met the criterion for a crack
    MAXIMUM_STIFFNESS, // diagonal over capacity in the diffusion problem
    MAXIMUM_RESIDUAL,
    MAXIMA
} Maximum;

// Everything that decides what a job does next. It lives with the job, on the device.
typedef struct {
    int32_t phase, fault;
    int64_t step; // force evaluations made; the first is at time zero
    double time, previous_dt, dt;
    double first_stable_step, smallest_stable_step;
    bool last_step, finished;

    int64_t pause_step; // the host sets these two before it advances the job
    double pause_time;
    bool flagged;   // an element awaits the host update
    bool initiated; // the same for a crack, which cannot wait

    bool search_due; // contact pairs must be listed again
    double search_time;

    bool folding; // the workers' sums are being emptied, after which the job can be moved
    bool recording, observing; // the coming step ends in a history row; in a row or a pause
    int32_t row_count;         // rows that the host has not collected
    int64_t rows_recorded;
    double last_row_time;

    double drift; // MAXIMUM_DRIFT of the last step
    double lowest_eigenvalue, chebyshev_weight;
    int32_t sweep, sweep_limit;
    int64_t solves, sweeps;
} Clock;

// The most steps between two of the host syncs.
enum { SYNC_STEPS = 128 };

// CONSTANT and STATE arrays are built by the host, and STATE changes as the job runs.
// SCRATCH belongs to the back end.
typedef enum { ROLE_CONSTANT, ROLE_STATE, ROLE_SCRATCH } ArrayRole;

// The field table, as X(name, type, count, role), with counts in terms of `job`.
// Nodal vectors hold node_stride() numbers a node.
#define JOB_ARRAYS(X)                                                                              \
    X(materials, Material, job->material_count, ROLE_CONSTANT)                                     \
    X(curves, double, 2 * job->curve_point_count, ROLE_CONSTANT)                                   \
    X(patches, Patch, job->patch_count, ROLE_CONSTANT)                                             \
    X(tile_material, int32_t, job->element_count / TILE, ROLE_CONSTANT)                            \
    X(connectivity, int32_t, corner_total(job), ROLE_CONSTANT)                                     \
    X(reference, double, nodal_total(job, job->node_count), ROLE_CONSTANT)                         \
    X(conditions, Condition, job->condition_count, ROLE_CONSTANT)                                  \
    X(boundary_nodes, BoundaryNode, job->boundary_count, ROLE_CONSTANT)                            \
    X(node_boundary, int32_t, job->node_count, ROLE_CONSTANT) /* its boundary node, or -1 */       \
    X(faces, FaceCorner, job->face_count, ROLE_CONSTANT)                                           \
    X(probes, Probe, job->probe_count, ROLE_CONSTANT)                                              \
    X(piece_shapes, double, job->segment_count > 0 ? PIECE_WIDTH * (size_t)job->element_count : 0, \
      ROLE_CONSTANT)                                                                               \
    X(nodal_weights, NodalWeight, job->weight_count, ROLE_CONSTANT)                                \
    X(first_weight, int32_t, job->segment_count > 0 ? job->node_count + 1 : 0, ROLE_CONSTANT)      \
    X(segments, CohesiveSegment, job->segment_count, ROLE_STATE)                                   \
    X(records, double, record_width(job) * (size_t)job->element_count, ROLE_STATE)                 \
    X(position, double, nodal_total(job, job->node_count), ROLE_STATE)                             \
    X(velocity, double, nodal_total(job, job->node_count), ROLE_STATE)                             \
    X(observed_velocity, double, nodal_total(job, job->node_count), ROLE_STATE)                    \
    X(inverse_mass, double, nodal_total(job, job->node_count), ROLE_STATE)                         \
    X(entries, BoundaryEntry, job->entry_count, ROLE_STATE)                                        \
    X(field, double, job->diffuses ? job->node_count : 0, ROLE_STATE)                              \
    X(carried, double, ENERGY_SUMS, ROLE_STATE) /* energy_sums folded since the last row */        \
    X(interfaces, Interface, job->interface_count, ROLE_STATE)                                     \
    X(surface, SurfaceNode, job->surface_room, ROLE_STATE)                                         \
    X(facets, Facet, job->facet_room, ROLE_STATE)                                                  \
    X(pairs, ContactPair, job->pair_room, ROLE_STATE)                                              \
    X(candidates, int32_t, job->candidate_room, ROLE_STATE)                                        \
    X(shares, int32_t, job->share_room, ROLE_STATE)                                                \
    X(rows, double, row_width(job) * SYNC_STEPS, ROLE_STATE)                                       \
    X(slots, int32_t, corner_total(job), ROLE_SCRATCH)                                             \
    X(first_partial, int32_t, job->node_count + 1, ROLE_SCRATCH)                                   \
    X(partial_owner, int32_t, job->slot_count - job->node_count, ROLE_SCRATCH)                     \
    X(force, double, nodal_total(job, job->slot_count), ROLE_SCRATCH)                              \
    X(dilation, double, job->shares_dilation ? 2 * (size_t)job->slot_count : 0, ROLE_SCRATCH)      \
    X(energy_sums, double, ENERGY_SUMS *(size_t)job->worker_count, ROLE_SCRATCH)                   \
    X(conductance, double, job->diffuses ? link_total(job) : 0, ROLE_SCRATCH)                      \
    X(reaction, double, job->diffuses ? job->slot_count : 0, ROLE_SCRATCH)                         \
    X(source, double, job->diffuses ? job->slot_count : 0, ROLE_SCRATCH)                           \
    X(capacity, double, job->diffuses ? job->slot_count : 0, ROLE_SCRATCH)                         \
    X(diagonal, double, job->diffuses ? job->slot_count : 0, ROLE_SCRATCH)                         \
    X(outflow, double, job->diffuses ? job->slot_count : 0, ROLE_SCRATCH)                          \
    X(least_field, double, job->diffuses ? job->node_count : 0, ROLE_SCRATCH)                      \
    X(last_field, double, job->diffuses ? job->node_count : 0, ROLE_SCRATCH)

#define AS_ARRAY_POINTER(name, type, count, role) type *name;
typedef struct {
    int32_t geometry;
    bool finite;            // or else small strain, on the undeformed mesh
    bool mixed;             // element arithmetic is in single precision
    bool deletes_distorted; // or else an inverted element stops the job
    bool diffuses, has_loads;
    bool irreversible;     // the diffused field is a crack, which never heals
    bool shares_dilation;  // see dilation.h
    bool shields;          // some elements are shielded from damage
    bool couples_surfaces; // not all contact is with rigid shapes
    double contact_margin;
    double segment_rate; // bounds half the frequency of the segments alone
    double thickness;    // of a plane model
    double duration;
    int64_t row_target;         // history rows over the duration
    double diffusion_tolerance; // the error allowed in the smoothed field
    double field_scale;         // below 1, the tolerance is relative for small values, down to this
    bool solves_every_step;

    int32_t node_count, element_count; // with padding
    int32_t material_count, curve_point_count, patch_count, probe_count;
    int32_t condition_count, entry_count, boundary_count, face_count;
    int32_t interface_count, surface_room, facet_room, pair_room, candidate_room, share_room;
    int32_t segment_count, weight_count;
    int32_t slot_count, worker_count; // set by the back end
    JOB_ARRAYS(AS_ARRAY_POINTER)
} Job;

#include "layout.h"
