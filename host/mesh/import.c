// Turns a file's listing into a mesh.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "geometry.h"
#include "listing.h"
#include "shared_names.h"

typedef struct {
    Listing *listing;
    Mesh *mesh;
    int dimension;
    int32_t *node_of; // each listed node's place in the mesh, or -1
    int32_t *twins;
    int32_t *element_of; // each listed cell's, or -1
    Error *error;
} Import;

static int compare_nodes(const void *a, const void *b)
{
    int64_t first = ((const ListedNode *)a)->id;
    int64_t second = ((const ListedNode *)b)->id;
    return (first > second) - (first < second);
}

static bool sort_nodes(Listing *listing, Error *error)
{
    qsort(listing->nodes, (size_t)listing->node_count, sizeof(ListedNode), compare_nodes);
    for (int i = 1; i < listing->node_count; i++)
        if (listing->nodes[i].id == listing->nodes[i - 1].id)
            return fail_in(error, listing, listing->nodes[i].line, "node %lld is defined twice",
                           user_number(listing, listing->nodes[i].id));
    return true;
}

// Numbers usually have no gaps, and then need no search.
static const ListedNode *find_node(const Listing *listing, int64_t id)
{
    uint64_t guess = (uint64_t)id - (uint64_t)listing->nodes[0].id;
    if (guess < (uint64_t)listing->node_count && listing->nodes[guess].id == id)
        return &listing->nodes[guess];
    return bsearch(&(ListedNode){.id = id}, listing->nodes, (size_t)listing->node_count,
                   sizeof(ListedNode), compare_nodes);
}

typedef struct {
    double place[3];
    int32_t node;
} Spot;

static int compare_spots(const void *a, const void *b)
{
    const Spot *first = a;
    const Spot *second = b;
    for (int i = 0; i < 3; i++)
        if (first->place[i] != second->place[i])
            return first->place[i] < second->place[i] ? -1 : 1;
    return first->node - second->node;
}

// Gives each node its twin: the first that lies within rounding of it, or else itself.
static bool find_twins(const Listing *listing, int32_t *twins)
{
    Box box = empty_box();
    for (int node = 0; node < listing->node_count; node++) {
        twins[node] = node;
        box_include(&box, listing->nodes[node].position);
    }
    Spot *spots = listing->joins_nodes ? calloc((size_t)listing->node_count, sizeof *spots) : NULL;
    if (!spots)
        return !listing->joins_nodes;
    double grain = fmax(1e-12 * box_diagonal(box), 1e-300);
    for (int node = 0; node < listing->node_count; node++) {
        const double *x = listing->nodes[node].position;
        spots[node] = (Spot){{round(x[0] / grain), round(x[1] / grain), round(x[2] / grain)}, node};
    }
    qsort(spots, (size_t)listing->node_count, sizeof *spots, compare_spots);
    for (int k = 1; k < listing->node_count; k++)
        if (spots[k].place[0] == spots[k - 1].place[0] &&
            spots[k].place[1] == spots[k - 1].place[1] &&
            spots[k].place[2] == spots[k - 1].place[2])
            twins[spots[k].node] = twins[spots[k - 1].node];
    free(spots);
    return true;
}

// Replaces the node numbers of each cell by places in the listing.
static bool resolve_cells(Listing *listing, const int32_t *twins, Error *error)
{
    for (const ListedCell *cell = listing->cells; cell < listing->cells + listing->cell_count;
         cell++) {
        int64_t *nodes = listing->cell_nodes + cell->first_node;
        for (int k = 0; k < kept_nodes(cell->shape); k++) {
            const ListedNode *node = find_node(listing, nodes[k]);
            if (!node)
                return fail_in(error, listing, cell->line,
                               "element %lld uses node %lld, which is not defined",
                               user_number(listing, cell->id), user_number(listing, nodes[k]));
            nodes[k] = twins[node - listing->nodes];
        }
    }
    return true;
}

static bool refuse_shape(const Listing *listing, const ListedCell *first, Error *error)
{
    int count = 0;
    for (int i = 0; i < listing->cell_count; i++)
        count += strcmp(listing->cells[i].shape->name, first->shape->name) == 0;
    const char *nature = first->shape->nature;
    return fail_in(error, listing, first->line,
                   "%d element%s of the unsupported type %s%s%s%s; the body must be made of linear "
                   "triangles, quadrilaterals, tetrahedra, wedges or hexahedra, or of quadratic "
                   "triangles or tetrahedra",
                   count, count == 1 ? " is" : "s are", first->shape->name,
                   nature ? ", which is " : "", nature ? nature : "",
                   nature ? " and no solid" : "");
}

static bool find_dimension(Import *import)
{
    const Listing *listing = import->listing;
    for (int i = 0; i < listing->cell_count; i++)
        if (listing->cells[i].shape->dimension > import->dimension)
            import->dimension = listing->cells[i].shape->dimension;
    if (import->dimension < 2 || listing->node_count == 0)
        return fail_in(import->error, listing, 0,
                       "the mesh has no surface or volume elements; if it comes from Gmsh, put "
                       "the body in a physical group too");
    for (const ListedCell *cell = listing->cells; cell < listing->cells + listing->cell_count;
         cell++)
        if (cell->shape->dimension == import->dimension && !cell->shape->supported)
            return refuse_shape(listing, cell, import->error);
    return true;
}

// Finds an earlier cell with the same nodes, through a chain of those that start at each node.
static int earlier_twin(const Listing *listing, int index, int32_t *latest, int32_t *previous)
{
    const ListedCell *cell = &listing->cells[index];
    const int64_t *nodes = listing->cell_nodes + cell->first_node;
    size_t bytes = sizeof *nodes * (size_t)cell->shape->corner_count;
    for (int other = latest[nodes[0]]; other > 0; other = previous[other - 1]) {
        const ListedCell *twin = &listing->cells[other - 1];
        if (twin->shape == cell->shape &&
            memcmp(listing->cell_nodes + twin->first_node, nodes, bytes) == 0)
            return other - 1;
    }
    previous[index] = latest[nodes[0]];
    latest[nodes[0]] = index + 1;
    return -1;
}

static bool number_body(Import *import, int32_t *latest, int32_t *previous)
{
    const Listing *listing = import->listing;
    int elements = 0;
    for (int i = 0; i < listing->cell_count; i++) {
        const ListedCell *cell = &listing->cells[i];
        import->element_of[i] = -1;
        if (cell->shape->dimension != import->dimension)
            continue;
        int twin = listing->repeats_cells ? earlier_twin(listing, i, latest, previous) : -1;
        import->element_of[i] = twin < 0 ? elements++ : import->element_of[twin];
        for (int k = 0; k < cell->shape->corner_count; k++)
            import->node_of[listing->cell_nodes[cell->first_node + (size_t)k]] = 1;
    }
    int nodes = 0;
    for (int i = 0; i < listing->node_count; i++)
        import->node_of[i] = import->node_of[i] ? nodes++ : -1;
    bool ok = mesh_allocate(import->mesh, import->dimension, nodes, elements, import->error);
    import->mesh->source = listing->source;
    return ok;
}

static bool copy_nodes(const Import *import)
{
    const Listing *listing = import->listing;
    Mesh *mesh = import->mesh;
    for (int i = 0; i < listing->node_count; i++) {
        if (import->node_of[i] >= 0) {
            memcpy(mesh->coordinates[import->node_of[i]], listing->nodes[i].position,
                   sizeof(double[3]));
            mesh->node_ids[import->node_of[i]] = user_number(listing, listing->nodes[i].id);
        }
    }
    if (mesh->dimension == 3)
        return true;
    Box box = mesh_bounds(mesh);
    if (box.high[2] - box.low[2] > 1e-6 * box_diagonal(box))
        return fail_in(import->error, listing, 0,
                       "the mesh has no volume elements, and does not lie in an x-y plane");
    for (int node = 0; node < mesh->node_count; node++)
        mesh->coordinates[node][2] = 0;
    return true;
}

// Fills `count` corners. A triangle, a tetrahedron or a wedge repeats some.
static void cell_corners(const Import *import, const ListedCell *cell, int count, int32_t *corners)
{
    static const int WEDGE[8] = {0, 1, 2, 2, 3, 4, 5, 5};
    int own = cell->shape->corner_count;
    for (int k = 0; k < count; k++) {
        int corner = own == count ? k : WEDGE[k % 8] < own ? WEDGE[k % 8] : own - 1;
        corners[k] =
            import->node_of[import->listing->cell_nodes[cell->first_node + (size_t)corner]];
    }
}

static bool copy_elements(const Import *import)
{
    const Listing *listing = import->listing;
    Mesh *mesh = import->mesh;
    for (int i = 0, element = 0; i < listing->cell_count; i++) {
        if (import->element_of[i] != element)
            continue;
        const ListedCell *cell = &listing->cells[i];
        cell_corners(import, cell, mesh_corners(mesh), mesh_element(mesh, element));
        mesh->element_ids[element] = user_number(listing, cell->id);
        double measure = element_measure(mesh, element);
        if (!(fabs(measure) > 1e-12 * pow(longest_edge(mesh, element), mesh->dimension)))
            return fail_in(import->error, listing, cell->line, "element %lld has no %s",
                           user_number(listing, cell->id),
                           mesh->dimension == 2 ? "area" : "volume");
        if (measure < 0) {
            mesh_flip(mesh, element);
            mesh->flipped_elements++;
        }
        element++;
    }
    return true;
}

// A cell joins a set as an element, as a face of one, or else by its nodes.
static bool add_to_set(const Import *import, const Adjacency *adjacency, int index, MeshSet *set)
{
    if (import->element_of[index] >= 0)
        return indices_add(&set->elements, import->element_of[index]);
    const ListedCell *cell = &import->listing->cells[index];
    int32_t corners[4] = {0};
    cell_corners(import, cell, 4, corners);
    bool whole = cell->shape->dimension == import->dimension - 1;
    for (int k = 0; k < 4; k++) {
        whole = whole && corners[k] >= 0;
        if (corners[k] >= 0 && !set->lists_nodes && !indices_add(&set->nodes, corners[k]))
            return false;
    }
    int32_t face = whole ? mesh_find_face(import->mesh, adjacency, corners, -1) : -1;
    return face < 0 || indices_add(&set->faces, face);
}

// What is not there is left out.
static bool add_listed_nodes(const Import *import, const ListedGroup *group, MeshSet *set)
{
    const Numbers *numbers = &group->nodes;
    char *missing = import->mesh->source.missing;
    set->lists_nodes = numbers->count > 0;
    for (int k = 0; k < numbers->count; k++) {
        const ListedNode *node = find_node(import->listing, numbers->items[k]);
        int32_t own = node ? import->node_of[import->twins[node - import->listing->nodes]] : -1;
        if (!node && !group->is_generated && !*missing)
            (void)snprintf(missing, IGNORED_SIZE, "node %lld of the set '%.200s'",
                           user_number(import->listing, numbers->items[k]), group->name);
        set->unused_nodes += node && own < 0;
        if (own >= 0 && !indices_add(&set->nodes, own))
            return false;
    }
    return true;
}

// A face is free if no other element has it. A cell that is itself a face stands for that.
static bool add_free_faces(const Import *import, const Adjacency *adjacency, int index,
                           MeshSet *set)
{
    int element = import->element_of[index];
    if (element < 0)
        return add_to_set(import, adjacency, index, set);
    for (int32_t face = SIDES * element; face < SIDES * element + 2 * import->dimension; face++)
        if (!is_collapsed_face(import->mesh, face) &&
            mesh_facing(import->mesh, adjacency, face) < 0 && !indices_add(&set->faces, face))
            return false;
    return true;
}

static bool copy_groups(const Import *import)
{
    Adjacency adjacency;
    bool ok = adjacency_build(import->mesh, &adjacency, import->error);
    for (int index = 0; ok && index < import->listing->group_count; index++) {
        const ListedGroup *group = &import->listing->groups[index];
        MeshSet *set = make_set_of_group(import->listing, group, import->mesh);
        ok = set && add_listed_nodes(import, group, set);
        for (int i = 0; ok && i < group->cells.count; i++)
            ok = add_to_set(import, &adjacency, group->cells.items[i], set);
        for (int i = 0; ok && i < group->skins.count; i++)
            ok = add_free_faces(import, &adjacency, group->skins.items[i], set);
    }
    if (ok)
        import->mesh->source.repeated_elements = count_repeated_elements(import->mesh, &adjacency);
    adjacency_free(&adjacency);
    return (ok || fail_memory(import->error)) && mesh_complete_sets(import->mesh, import->error) &&
           (resolve_shared_names(import->listing, import->mesh) || fail_memory(import->error));
}

bool listing_to_mesh(Listing *listing, Mesh *mesh, Error *error)
{
    Import import = {.listing = listing, .mesh = mesh, .error = error};
    if (!find_dimension(&import) || !sort_nodes(listing, error))
        return false;
    Pool pool = {0};
    import.twins = POOL_ARRAY(&pool, listing->node_count, int32_t);
    bool ok = ((import.twins && find_twins(listing, import.twins)) || fail_memory(error)) &&
              resolve_cells(listing, import.twins, error) &&
              split_quadratic_cells(listing, import.dimension, error);
    import.node_of = POOL_ARRAY(&pool, listing->node_count, int32_t);
    import.element_of = POOL_ARRAY(&pool, listing->cell_count, int32_t);
    int32_t *latest = POOL_ARRAY(&pool, listing->node_count, int32_t);
    int32_t *previous = POOL_ARRAY(&pool, listing->cell_count, int32_t);
    ok = ok &&
         ((import.node_of && import.element_of && latest && previous) || fail_memory(error)) &&
         number_body(&import, latest, previous) && copy_nodes(&import) && copy_elements(&import) &&
         copy_groups(&import);
    for (int node = 0; ok && node < listing->node_count; node++)
        mesh->unused_nodes += import.twins[node] == node && import.node_of[node] < 0;
    pool_free(&pool);
    return ok;
}
