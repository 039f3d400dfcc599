// The body as the user knows it: the case, and its mesh before anything has cut it.
#pragma once

#include "../case/case.h"

typedef struct {
    const Case *input; // as the user gave it
    const Case *spec;  // as it runs, which a feature may have filled in
    Mesh mesh;
    Symmetry symmetry;
    bool shields;       // a feature will shield some of its elements from damage
    double finer_steps; // the share by which later meshes will add to the steps of this one
    bool is_remeshed;   // a feature will replace its mesh
    bool legacy;        // see Job
} Domain;

// Makes the specimen, or reads the file. Free the mesh whether or not this succeeds.
bool domain_make_mesh(Domain *domain, Error *error);
// The first of those, for any specimen in the case's geometry.
bool mesh_specimen(const Case *spec, const Specimen *specimen, Mesh *mesh, Symmetry *symmetry,
                   Error *error);
// Adds the case's own sets, and `all`.
bool domain_add_sets(Domain *domain, Error *error);
