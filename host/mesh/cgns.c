// The zones of a CGNS file's first base. Nodes and cells are numbered on from zone to zone.
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "../base/cgns_tree.h"
#include "../base/child.h"
#include "read.h"

enum { MIXED = 20, QUADRILATERAL = 7, HEXAHEDRON = 17 };

// By CGNS' ElementType_t.
static const CellShape SHAPES[] = {[2] = {"NODE", 0, 1, false, 1},
                                   [3] = {"BAR_2", 1, 2, false, 2},
                                   [4] = {"BAR_3", 1, 3, false, 2},
                                   [5] = {"TRI_3", 2, 3, true, 3},
                                   [6] = {"TRI_6", 2, 6, true, 3, NULL, USUAL_MIDSIDES},
                                   [7] = {"QUAD_4", 2, 4, true, 4},
                                   [8] = {"QUAD_8", 2, 8, false, 4},
                                   [9] = {"QUAD_9", 2, 9, false, 4},
                                   [10] = {"TETRA_4", 3, 4, true, 4},
                                   [11] = {"TETRA_10", 3, 10, true, 4, NULL, USUAL_MIDSIDES},
                                   [12] = {"PYRA_5", 3, 5, false, 5},
                                   [13] = {"PYRA_14", 3, 14, false, 5},
                                   [14] = {"PENTA_6", 3, 6, true, 6},
                                   [15] = {"PENTA_15", 3, 15, false, 6},
                                   [16] = {"PENTA_18", 3, 18, false, 6},
                                   [17] = {"HEXA_8", 3, 8, true, 8},
                                   [18] = {"HEXA_20", 3, 20, false, 8},
                                   [19] = {"HEXA_27", 3, 27, false, 8},
                                   [21] = {"PYRA_13", 3, 13, false, 5}};

typedef struct {
    CgnsFile *file;
    Listing *listing;
    const CgnsNode *node, *children;
    const CgnsNode *siblings; // the children of its base
    int first_node, node_count, first_cell;
    int rank, extent[3]; // of a structured zone's nodes; the rank is 0 for another
    Indices cell_of;     // each element of an unstructured zone, from 1; -1 in a gap
    Error *error;
} Zone;

#define fail_zone(zone, format, ...)                                                               \
    fail_at((zone)->error, (zone)->listing->path, 0, "zone '%s': " format, (zone)->node->name,     \
            __VA_ARGS__)

static bool is_within(double number, double most)
{
    return number >= 1 && number <= most;
}

static bool read_coordinates(Zone *zone)
{
    static const char *const NAMES[3] = {"CoordinateX", "CoordinateY", "CoordinateZ"};
    const CgnsNode *grid = cgns_find(zone->children, "GridCoordinates");
    const CgnsNode *arrays = grid ? cgns_children(zone->file, grid->id) : zone->children;
    CgnsArray axes[3];
    for (int i = 0; i < 3; i++)
        axes[i] = cgns_numbers(zone->file, cgns_find(arrays, NAMES[i]));
    size_t count = axes[0].count;
    if (count == 0 || count > MAX_NODES || axes[1].count != count ||
        (axes[2].count != count && axes[2].count > 0))
        return !zone->file->failed &&
               fail_zone(zone, "%s", "it needs Cartesian coordinates, of equal length");
    zone->first_node = zone->listing->node_count;
    zone->node_count = (int)count;
    bool ok = true;
    for (size_t k = 0; ok && k < count; k++)
        ok = listing_add_node(
            zone->listing,
            (ListedNode){zone->listing->node_count + 1,
                         {axes[0].at[k], axes[1].at[k], axes[2].count ? axes[2].at[k] : 0},
                         0},
            zone->error);
    return ok;
}

static int64_t grid_node(const Zone *zone, int i, int j, int k)
{
    return zone->first_node + 1 + i + zone->extent[0] * (j + (int64_t)zone->extent[1] * k);
}

static bool read_structured(Zone *zone)
{
    CgnsArray sizes = cgns_numbers(zone->file, zone->node);
    zone->rank = (int)(sizes.count / 3);
    double product = 1;
    for (int i = 0; i < 3; i++)
        product *= zone->extent[i] =
            i < zone->rank && is_within(sizes.at[i], MAX_NODES) ? (int)sizes.at[i] : 1;
    if (zone->rank < 2 || zone->rank > 3 || product != zone->node_count)
        return fail_zone(zone, "%s",
                         "its size does not match its coordinates; rind layers are not supported");
    bool ok = true;
    for (int node = 0; ok && node < zone->node_count; node++) {
        int i = node % zone->extent[0];
        int j = node / zone->extent[0] % zone->extent[1];
        int k = node / zone->extent[0] / zone->extent[1];
        int64_t nodes[8];
        for (int c = 0; c < 8; c++)
            nodes[c] = grid_node(zone, i + ((c + 1) >> 1 & 1), j + (c >> 1 & 1), k + c / 4);
        if (i + 1 < zone->extent[0] && j + 1 < zone->extent[1] &&
            (zone->rank == 2 || k + 1 < zone->extent[2]))
            ok = listing_add_cell(zone->listing, zone->listing->cell_count + 1,
                                  &SHAPES[zone->rank == 2 ? QUADRILATERAL : HEXAHEDRON], nodes, 0,
                                  zone->error);
    }
    return ok;
}

static bool add_element(Zone *zone, int number, const CellShape *shape, const double *listed,
                        int group)
{
    int64_t nodes[10];
    for (int k = 0; k < kept_nodes(shape); k++) {
        if (!is_within(listed[k], zone->node_count))
            return fail_zone(zone, "element %d uses node %g, which is not defined", number,
                             listed[k]);
        nodes[k] = zone->first_node + (int64_t)listed[k];
    }
    bool ok = indices_add(&zone->listing->groups[group].cells, zone->listing->cell_count);
    while (ok && zone->cell_of.count <= number)
        ok = indices_add(&zone->cell_of, -1);
    if (ok)
        zone->cell_of.items[number] = zone->listing->cell_count;
    return (ok || fail_memory(zone->error)) &&
           listing_add_cell(zone->listing, zone->first_cell + number, shape, nodes, 0, zone->error);
}

// A MIXED section gives each element's type before its nodes, with or without an array of offsets.
static bool read_section(Zone *zone, const CgnsNode *section)
{
    const CgnsNode *parts = cgns_children(zone->file, section->id);
    CgnsArray kind = cgns_numbers(zone->file, section);
    CgnsArray range = cgns_numbers(zone->file, cgns_find(parts, "ElementRange"));
    CgnsArray nodes = cgns_numbers(zone->file, cgns_find(parts, "ElementConnectivity"));
    int group = 0;
    if (kind.count == 0 || range.count != 2 || !is_within(range.at[0], range.at[1]) ||
        range.at[1] > MAX_ELEMENTS)
        return !zone->file->failed &&
               fail_zone(zone, "the section '%s' has no type or range, or goes past %d elements",
                         section->name, MAX_ELEMENTS);
    bool ok = listing_find_group(zone->listing, section->name, GROUP_SET, &group, zone->error);
    size_t at = 0;
    for (int number = (int)range.at[0]; ok && number <= range.at[1]; number++) {
        double type = kind.at[0] == MIXED && at < nodes.count ? nodes.at[at++] : kind.at[0];
        const CellShape *shape =
            is_within(type, COUNT_OF(SHAPES) - 1) ? &SHAPES[(int)type] : SHAPES;
        if (!shape->name && type != MIXED)
            return fail_zone(zone, "the %.0f elements of '%s' are of the unsupported type %s",
                             range.at[1] - range.at[0] + 1, section->name,
                             type == 22   ? "NGON_n"
                             : type == 23 ? "NFACE_n"
                                          : "of a higher order");
        if (!shape->name || at + (size_t)shape->node_count > nodes.count)
            return fail_zone(zone, "the section '%s' ends before element %d", section->name,
                             number);
        ok = add_element(zone, number, shape, nodes.at + at, group);
        at += (size_t)shape->node_count;
    }
    return ok;
}

// `index` has a number for each dimension of a structured zone.
static bool add_point(Zone *zone, ListedGroup *group, bool of_nodes, const double index[3])
{
    bool known = is_within(index[0], zone->rank ? zone->extent[0]
                                     : of_nodes ? zone->node_count
                                                : zone->cell_of.count - 1) &&
                 is_within(index[1], zone->extent[1]) && is_within(index[2], zone->extent[2]);
    if (!known || (!of_nodes && zone->cell_of.items[(int)index[0]] < 0))
        return fail_zone(zone, "the boundary '%s' names a point that is not there", group->name);
    if (!listing_count_member(zone->listing, zone->error))
        return false;
    if (of_nodes)
        return numbers_add(&group->nodes,
                           grid_node(zone, (int)index[0] - 1, (int)index[1] - 1, (int)index[2] - 1),
                           zone->error);
    return indices_add(&group->cells, zone->cell_of.items[(int)index[0]]) ||
           fail_memory(zone->error);
}

// A box of a structured zone's faces is taken by its nodes, which go one further within the face.
static bool add_range(Zone *zone, ListedGroup *group, bool of_nodes, bool of_faces,
                      const double *ends, size_t rank)
{
    double low[3] = {1, 1, 1};
    double high[3] = {1, 1, 1};
    for (size_t i = 0; i < rank; i++) {
        low[i] = fmin(ends[i], ends[rank + i]);
        high[i] = fmax(ends[i], ends[rank + i]);
        high[i] +=
            of_faces && (high[i] > low[i] || zone->extent[i] == 2) && high[i] < zone->extent[i];
        if (!is_within(low[i], MAX_NODES) || !is_within(high[i], MAX_NODES))
            return add_point(zone, group, of_nodes, (double[3]){0});
    }
    bool ok = true;
    for (int k = (int)low[2]; ok && k <= high[2]; k++)
        for (int j = (int)low[1]; ok && j <= high[1]; j++)
            for (int i = (int)low[0]; ok && i <= high[0]; i++)
                ok = add_point(zone, group, of_nodes, (double[3]){i, j, k});
    return ok;
}

static bool read_boundary(Zone *zone, const CgnsNode *parts, const char *name, GroupKind kind)
{
    const char *location = cgns_text(zone->file, cgns_find(parts, "GridLocation"));
    bool by_elements = cgns_find(parts, "ElementList") || cgns_find(parts, "ElementRange") ||
                       (*location && strcmp(location, "Vertex") != 0);
    CgnsArray list = cgns_numbers(zone->file, cgns_find(parts, "IndexArray_t"));
    CgnsArray range = cgns_numbers(zone->file, cgns_find(parts, "IndexRange_t"));
    size_t rank = zone->rank ? (size_t)zone->rank : 1;
    int index = 0;
    if (!listing_find_group(zone->listing, name, kind, &index, zone->error))
        return false;
    ListedGroup *group = &zone->listing->groups[index];
    bool of_nodes = !by_elements || zone->rank > 0;
    if (range.count == 2 * rank)
        return add_range(zone, group, of_nodes, by_elements && zone->rank > 0, range.at, rank);
    bool ok = true;
    for (size_t at = 0; ok && at + rank <= list.count; at += rank)
        ok = add_point(zone, group, of_nodes,
                       (double[3]){list.at[at], rank > 1 ? list.at[at + 1] : 1,
                                   rank > 2 ? list.at[at + 2] : 1});
    return ok;
}

// That of the family's cells, by their dimension.
static GroupKind kind_of_family(const Listing *listing, const char *family)
{
    for (const ListedGroup *group = listing->groups; group < listing->groups + listing->group_count;
         group++)
        if (group->cells.count > 0 && strcmp(group->name, family) == 0)
            return (GroupKind)listing->cells[group->cells.items[0]].shape->dimension;
    return GROUP_SET;
}

// Gmsh makes a family of each entity, such as S_4, and lists its physical groups as further names.
static bool read_family_names(Zone *zone, const CgnsNode *parts, const char *family)
{
    const CgnsNode *holder = cgns_find(zone->siblings, family);
    GroupKind kind = kind_of_family(zone->listing, family);
    bool ok = true;
    for (const CgnsNode *node = holder && strcmp(holder->label, "Family_t") == 0
                                    ? cgns_children(zone->file, holder->id)
                                    : NULL;
         ok && node && *node->name; node++) {
        const char *name =
            strcmp(node->label, "FamilyName_t") == 0 ? cgns_text(zone->file, node) : "";
        ok = !*name || read_boundary(zone, parts, name, kind);
    }
    return ok;
}

static bool read_boundaries(Zone *zone)
{
    const CgnsNode *holder = cgns_find(zone->children, "ZoneBC_t");
    bool ok = true;
    for (const CgnsNode *boundary = holder ? cgns_children(zone->file, holder->id) : NULL;
         ok && boundary && *boundary->name; boundary++) {
        if (strcmp(boundary->label, "BC_t") != 0)
            continue;
        const CgnsNode *parts = cgns_children(zone->file, boundary->id);
        const char *family = cgns_text(zone->file, cgns_find(parts, "FamilyName_t"));
        ok = read_boundary(zone, parts, boundary->name, GROUP_SET) &&
             (!*family || strcmp(family, boundary->name) == 0 ||
              read_boundary(zone, parts, family, GROUP_SET)) &&
             (!*family || read_family_names(zone, parts, family));
    }
    return ok;
}

static bool name_zone(const Zone *zone, const char *name)
{
    Listing *listing = zone->listing;
    int dimension = 0;
    int group = 0;
    for (int cell = zone->first_cell; cell < listing->cell_count; cell++)
        dimension = listing->cells[cell].shape->dimension > dimension
                        ? listing->cells[cell].shape->dimension
                        : dimension;
    bool ok = !*name || listing_find_group(listing, name, GROUP_SET, &group, zone->error);
    for (int cell = zone->first_cell; ok && *name && cell < listing->cell_count; cell++)
        ok = listing->cells[cell].shape->dimension < dimension ||
             indices_add(&listing->groups[group].cells, cell) || fail_memory(zone->error);
    return ok;
}

static bool read_zone(CgnsFile *file, const CgnsNode *siblings, const CgnsNode *node,
                      Listing *listing, Error *error)
{
    Zone zone = {file,
                 listing,
                 node,
                 cgns_children(file, node->id),
                 siblings,
                 .first_cell = listing->cell_count,
                 .extent = {1, 1, 1},
                 .error = error};
    bool structured =
        strcmp(cgns_text(file, cgns_find(zone.children, "ZoneType_t")), "Unstructured") != 0;
    listing->joins_nodes = listing->joins_nodes || structured || listing->node_count > 0;
    bool ok = read_coordinates(&zone) && (!structured || read_structured(&zone));
    for (const CgnsNode *child = zone.children; ok && !structured && *child->name; child++)
        ok = strcmp(child->label, "Elements_t") != 0 || read_section(&zone, child);
    ok = ok && read_boundaries(&zone) && name_zone(&zone, node->name) &&
         name_zone(&zone, cgns_text(file, cgns_find(zone.children, "FamilyName_t")));
    free(zone.cell_of.items);
    return ok;
}

static bool read_base(Listing *listing, Error *error)
{
    CgnsFile file;
    bool ok = cgns_open(&file, listing->path, error);
    const CgnsNode *base = cgns_find(cgns_children(&file, file.root), "CGNSBase_t");
    const CgnsNode *children = base ? cgns_children(&file, base->id) : NULL;
    for (const CgnsNode *node = children; ok && node && *node->name; node++)
        ok = strcmp(node->label, "Zone_t") != 0 || read_zone(&file, children, node, listing, error);
    cgns_close(&file);
    return ok && !file.failed;
}

static void try_reading(const void *path)
{
    Listing listing = {.path = path};
    Error unused;
    read_base(&listing, &unused);
    listing_free(&listing);
}

// The library trusts every offset in a file of its old format, ADF, and crashes on a damaged one.
static bool check_old_format(const char *path, Error *error)
{
    char head[8];
    struct stat status;
    file_head(path, head, sizeof head);
    if (strncmp(head, "\x89HDF", 4) == 0 || stat(path, &status) != 0)
        return true;
    unsigned seconds = 10 + (unsigned)(status.st_size >> 20);
    return returns_in_child(try_reading, path, seconds) ||
           fail_at(error, path, 0, "cannot be read as CGNS: the file is damaged");
}

bool cgns_parse(Listing *listing, Error *error)
{
    bool ok = false;
#pragma omp critical(cgns)
    ok = check_old_format(listing->path, error) && read_base(listing, error);
    return ok;
}
