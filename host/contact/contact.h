// The host's part in contact: which nodes and facets are on the surfaces, and which are near.
#pragma once

#include "../mesh/ordering.h"
#include "../state/handle.h"

#define CONTACT_LISTS ARRAY_surface, ARRAY_facets, ARRAY_pairs, ARRAY_candidates, ARRAY_shares

// An interface's two sides.
typedef struct {
    const MeshSet *own, *other; // `other` is NULL for a rigid shape, and both if it is off
    Indices nodes;              // of the own side, as surface nodes
    int first_facet, end_facet; // of the other
} Sides;

// Arrays as the job will have them.
typedef struct {
    SurfaceNode *surface;
    Facet *facets;
    ContactPair *pairs;
    int surface_count, facet_count, pair_count;
    Indices candidates, shares;
} ContactLists;

typedef struct {
    const Mesh *mesh;
    const Ordering *ordering;
    Adjacency adjacency;
    Sides *sides; // for each of the job's interfaces
    int side_count;
    ContactLists lists;
} Contact;

void contact_free(Contact *contact);

// Lists the surfaces, from the job's records on the host.
bool list_surfaces(Contact *contact, const Job *job, Error *error);
// Lists the pairs within the job's margin, from its positions on the host.
bool list_pairs(Contact *contact, const Job *job, double time, Error *error);

// Copies the lists to the job on the host, making room for them if need be.
bool install_contact(const Contact *contact, Job *job, Error *error);

// All of that, for a job on a back end. `resurface` says that elements have been deleted.
bool renew_contact(Contact *contact, BackendHandle *handle, Job *job, Clock *clock, bool resurface,
                   Error *error);
