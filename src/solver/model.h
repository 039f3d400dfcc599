// A case made ready to run: its mesh, and the job that a back end advances.
#pragma once

#include "../../host/contact/contact.h"
#include "../../host/crack/cracks.h"
#include "../drawing/plan.h"

typedef struct {
    const Case *input,
        *spec; // as the user gave it; and as it runs, which a drawing's plan fills in
    Plan plan;
    Contact contact;
    Cracks cracks;
    Mesh mesh; // as the cracks have cut it
    Symmetry symmetry;
    Ordering ordering;
    Job job;
    double *volume, *stable_step; // of each of the job's elements, at the start
    double *node_mass;
    double *mass_factor;     // of selective scaling, for each element of the whole mesh
    double mass, added_mass; // of the mesh, without scaling and from it
    int limiting_element;    // of the job, with the shortest stable step
    Warnings warnings;
} Model;

// The case must outlive the model, which must not move. Free the model whether or not this
// succeeds.
bool model_build(const Case *spec, Model *model, Error *error);
void model_free(Model *model);

static inline const Mesh *whole_mesh(const Model *model)
{
    return model->cracks.pieces ? &model->cracks.whole : &model->mesh;
}

// Builds the mesh and the job again with the cuts that have been made since, and carries the
// job's state over. `renumbered` lists the job's elements, and is kept up to date.
bool model_recut(Model *model, int32_t *renumbered, size_t count, Error *error);

// Finds the set that the case names at `path`, or explains that there is none.
const MeshSet *model_set(const Model *model, const char *name, const char *const *path,
                         Error *error);

typedef struct {
    char text[160];
} Place;

// As in "element 12 at (0.5, 3)", with the user's number, on the mesh as it now is.
Place element_place(const Model *model, int job_element);

// The steps of model_build, in order.
bool build_mesh(Model *model, Error *error);
bool build_job(Model *model, Error *error);
bool build_cracks(Model *model, Error *error);
bool choose_duration(Model *model, Error *error);
void advise_on_input(Model *model);

// Those of build_job, and what frees their work.
bool build_elements(Model *model, Error *error);
bool build_masses(Model *model, Error *error);
bool build_boundaries(Model *model, Error *error);
bool build_contact(Model *model, Error *error);
bool build_probes(Model *model, Error *error);
void free_job(Model *model);
