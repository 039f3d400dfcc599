// No count in the file is trusted: arrays grow only as their items are really read.
#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "../base/text.h"
#include "read.h"

enum { MAX_CELL_NODES = 125, NAME_SIZE = 256 };

// By Gmsh's type number.
static const CellShape SHAPES[] = {
    [1] = {"line2", 1, 2, false, 2},
    [2] = {"tri3", 2, 3, true, 3},
    [3] = {"quad4", 2, 4, true, 4},
    [4] = {"tet4", 3, 4, true, 4},
    [5] = {"hex8", 3, 8, true, 8},
    [6] = {"wedge6", 3, 6, true, 6},
    [7] = {"pyramid5", 3, 5, false, 5},
    [8] = {"line3", 1, 3, false, 2},
    [9] = {"tri6", 2, 6, true, 3, NULL, USUAL_MIDSIDES},
    [10] = {"quad9", 2, 9, false, 4},
    [11] = {"tet10", 3, 10, true, 4, NULL, "011220032313"},
    [12] = {"hex27", 3, 27, false, 8},
    [13] = {"wedge18", 3, 18, false, 6},
    [14] = {"pyramid14", 3, 14, false, 5},
    [15] = {"point", 0, 1, false, 1},
    [16] = {"quad8", 2, 8, false, 4},
    [17] = {"hex20", 3, 20, false, 8},
    [18] = {"wedge15", 3, 15, false, 6},
    [19] = {"pyramid13", 3, 13, false, 5},
    [20] = {"tri9", 2, 9, false, 3},
    [21] = {"tri10", 2, 10, false, 3},
    [23] = {"tri15", 2, 15, false, 3},
    [26] = {"line4", 1, 4, false, 2},
    [27] = {"line5", 1, 5, false, 2},
    [29] = {"tet20", 3, 20, false, 4},
    [30] = {"tet35", 3, 35, false, 4},
    [36] = {"quad16", 2, 16, false, 4},
    [37] = {"quad25", 2, 25, false, 4},
    [92] = {"hex64", 3, 64, false, 8},
    [93] = {"hex125", 3, 125, false, 8},
};

// A physical group, or an entity's membership of one, with the listing's group for it.
typedef struct {
    int64_t dimension, tag;
    int group;
} Tagged;

typedef struct {
    Tagged *items;
    int count;
} TaggedList;

// After the first error every read gives zero, and every loop ends.
typedef struct {
    const char *at, *end;
    int line; // 0 once the file proves to be binary
    bool binary, version_4, failed;
    size_t size_width;
    TaggedList physicals, entities;
    Listing *listing;
    Error *error;
} Reader;

static void stop(Reader *reader, const char *cause)
{
    if (!reader->failed)
        error_set_at(reader->error, reader->listing->path, reader->line, "%s",
                     reader->at >= reader->end ? "the file ends too early" : cause);
    reader->failed = true;
}

static void note(Reader *reader, bool ok)
{
    reader->failed = reader->failed || !ok;
}

static void skip_blanks(Reader *reader)
{
    for (; reader->at < reader->end && isspace((unsigned char)*reader->at); reader->at++)
        reader->line += reader->line > 0 && *reader->at == '\n';
}

static void skip_line(Reader *reader)
{
    const char *end = memchr(reader->at, '\n', (size_t)(reader->end - reader->at));
    reader->at = end ? end + 1 : reader->end;
    reader->line += reader->line > 0;
}

static bool take_bytes(Reader *reader, void *to, size_t count)
{
    if (reader->failed || (size_t)(reader->end - reader->at) < count) {
        stop(reader, "the file ends too early");
        return false;
    }
    memcpy(to, reader->at, count);
    reader->at += count;
    return true;
}

static int64_t text_integer(Reader *reader)
{
    skip_blanks(reader);
    char *end = NULL;
    errno = 0;
    int64_t value = strtoll(reader->at, &end, 10);
    if (end == reader->at || errno || !isspace((unsigned char)*end))
        stop(reader, "expected a whole number");
    reader->at = end;
    return reader->failed ? 0 : value;
}

static int64_t read_int(Reader *reader)
{
    if (!reader->binary)
        return text_integer(reader);
    int32_t value = 0;
    return take_bytes(reader, &value, sizeof value) ? value : 0;
}

static int64_t read_size(Reader *reader)
{
    int64_t value = 0;
    if (!reader->binary || !reader->version_4 || reader->size_width == sizeof(int32_t))
        return read_int(reader);
    return take_bytes(reader, &value, sizeof value) ? value : 0;
}

static double read_double(Reader *reader)
{
    double value = 0;
    if (reader->binary)
        return take_bytes(reader, &value, sizeof value) ? value : 0;
    skip_blanks(reader);
    const char *end = number_parse(reader->at, &value);
    if (end && isspace((unsigned char)*end))
        reader->at = end;
    else
        stop(reader, "expected a number");
    return reader->failed ? 0 : value;
}

// Counts down a loop, unless reading has failed.
static bool more(const Reader *reader, int64_t *left)
{
    return !reader->failed && *left > 0 && (*left)-- > 0;
}

static void add_tagged(Reader *reader, TaggedList *list, Tagged item)
{
    if (GROW(list->items, list->count))
        list->items[list->count++] = item;
    else
        note(reader, fail_memory(reader->error));
}

// A group that has no name is called by its dimension and number, as in "curve_3".
static int physical_group(Reader *reader, int64_t dimension, int64_t tag, const char *name)
{
    GroupKind kind = (GroupKind)(dimension & 3);
    for (int i = 0; i < reader->physicals.count; i++)
        if (reader->physicals.items[i].dimension == dimension &&
            reader->physicals.items[i].tag == tag)
            return reader->physicals.items[i].group;
    char numbered[48];
    (void)snprintf(numbered, sizeof numbered, "%s_%lld", group_kind_name(kind), (long long)tag);
    int group = 0;
    note(reader, reader->failed || listing_find_group(reader->listing, name ? name : numbered, kind,
                                                      &group, reader->error));
    add_tagged(reader, &reader->physicals, (Tagged){dimension, tag, group});
    return group;
}

static void read_format(Reader *reader)
{
    double version = read_double(reader);
    bool binary = text_integer(reader) != 0;
    reader->size_width = (size_t)text_integer(reader);
    reader->version_4 = version == 4.1;
    if (!reader->version_4 && !(version >= 2 && version < 3))
        stop(reader, "only Gmsh's formats 2.2 and 4.1 are read; save the mesh with -format msh41");
    if (!binary)
        return;
    skip_line(reader);
    reader->binary = true;
    reader->line = 0;
    if (read_int(reader) != 1 || (reader->size_width != 4 && reader->size_width != 8))
        stop(reader, "this binary mesh is from another kind of machine; save it as text");
}

static void read_names(Reader *reader)
{
    for (int64_t left = text_integer(reader); more(reader, &left);) {
        int64_t dimension = text_integer(reader);
        int64_t tag = text_integer(reader);
        skip_blanks(reader);
        size_t length = *reader->at == '"' ? strcspn(reader->at + 1, "\"\n") : NAME_SIZE;
        if (length >= NAME_SIZE || reader->at[length + 1] != '"') {
            stop(reader, "expected a name in quotes");
            return;
        }
        Bytes name = {strndup(reader->at + 1, length), length};
        reader->at += length + 2;
        note(reader, name.data ? text_decode(reader->listing->path, &name, reader->error)
                               : fail_memory(reader->error));
        physical_group(reader, dimension, tag, length > 0 ? name.data : NULL);
        free(name.data);
    }
}

static void read_entity(Reader *reader, int dimension)
{
    int64_t tag = read_int(reader);
    for (int i = 0; i < (dimension == 0 ? 3 : 6); i++)
        read_double(reader);
    for (int64_t left = read_size(reader); more(reader, &left);) {
        // A negative tag only reverses the entity within its group.
        int64_t physical = read_int(reader);
        int group = physical_group(reader, dimension, llabs(physical % INT32_MAX), NULL);
        add_tagged(reader, &reader->entities, (Tagged){dimension, tag, group});
    }
    for (int64_t left = dimension > 0 ? read_size(reader) : 0; more(reader, &left);)
        read_int(reader);
}

static void read_entities(Reader *reader)
{
    int64_t counts[4];
    for (int dimension = 0; dimension < 4; dimension++)
        counts[dimension] = read_size(reader);
    for (int dimension = 0; dimension < 4; dimension++)
        while (more(reader, &counts[dimension]))
            read_entity(reader, dimension);
}

static void read_position(Reader *reader, ListedNode *node)
{
    for (int i = 0; i < 3; i++)
        node->position[i] = read_double(reader);
    node->line = reader->line;
}

static void add_node(Reader *reader, ListedNode node)
{
    note(reader, reader->failed || listing_add_node(reader->listing, node, reader->error));
}

// A block lists all of its numbers, then all of its positions.
static void read_node_block(Reader *reader)
{
    Listing *listing = reader->listing;
    int64_t dimension = read_int(reader);
    read_int(reader);
    bool parametric = read_int(reader) != 0;
    Listing numbers = {.path = listing->path};
    for (int64_t left = read_size(reader); more(reader, &left);) {
        ListedNode node = {.id = read_size(reader)};
        note(reader, reader->failed || listing_add_node(&numbers, node, reader->error));
    }
    for (int i = 0; i < numbers.node_count && !reader->failed; i++) {
        read_position(reader, &numbers.nodes[i]);
        add_node(reader, numbers.nodes[i]);
        for (int64_t left = parametric ? dimension : 0; more(reader, &left);)
            read_double(reader);
    }
    listing_free(&numbers);
}

// Format 2.2 gives its counts as text even in a binary file. Format 4.1 gives the blocks' count.
static int64_t read_section_count(Reader *reader)
{
    int64_t count = reader->version_4 ? read_size(reader) : text_integer(reader);
    for (int i = 0; reader->version_4 && i < 3; i++)
        read_size(reader);
    if (!reader->version_4)
        skip_line(reader);
    return count;
}

static void read_nodes(Reader *reader)
{
    for (int64_t left = read_section_count(reader); more(reader, &left);) {
        if (reader->version_4) {
            read_node_block(reader);
        } else {
            ListedNode node = {.id = read_int(reader)};
            read_position(reader, &node);
            add_node(reader, node);
        }
    }
}

static const CellShape *read_shape(Reader *reader)
{
    int64_t type = read_int(reader);
    if (type > 0 && type < COUNT_OF(SHAPES) && SHAPES[type].name)
        return &SHAPES[type];
    char cause[64];
    (void)snprintf(cause, sizeof cause, "Gmsh's element type %lld is not supported",
                   (long long)type);
    stop(reader, cause);
    return &SHAPES[1];
}

static void read_cell(Reader *reader, int64_t id, const CellShape *shape)
{
    int64_t nodes[MAX_CELL_NODES];
    for (int k = 0; k < shape->node_count; k++)
        nodes[k] = read_size(reader);
    note(reader, reader->failed || listing_add_cell(reader->listing, id, shape, nodes, reader->line,
                                                    reader->error));
}

static void join_group(Reader *reader, int group, int cell)
{
    note(reader, reader->failed || indices_add(&reader->listing->groups[group].cells, cell) ||
                     fail_memory(reader->error));
}

static void read_cell_block(Reader *reader)
{
    int64_t dimension = read_int(reader);
    int64_t tag = read_int(reader);
    const CellShape *shape = read_shape(reader);
    int first = reader->listing->cell_count;
    for (int64_t left = read_size(reader); more(reader, &left);)
        read_cell(reader, read_size(reader), shape);
    for (int i = 0; i < reader->entities.count; i++) {
        const Tagged *entity = &reader->entities.items[i];
        if (entity->dimension == dimension && entity->tag == tag)
            for (int cell = first; cell < reader->listing->cell_count; cell++)
                join_group(reader, entity->group, cell);
    }
}

// In format 2.2 the first of a cell's tags is its physical group.
static void read_tagged_cell(Reader *reader, int64_t id, const CellShape *shape, int64_t tags)
{
    int64_t physical = more(reader, &tags) ? read_int(reader) : 0;
    while (more(reader, &tags))
        read_int(reader);
    read_cell(reader, id, shape);
    if (physical != 0)
        join_group(reader, physical_group(reader, shape->dimension, physical, NULL),
                   reader->listing->cell_count - 1);
}

static void read_cells(Reader *reader)
{
    reader->listing->repeats_cells = !reader->version_4;
    for (int64_t left = read_section_count(reader); more(reader, &left);) {
        if (reader->version_4) {
            read_cell_block(reader);
        } else if (reader->binary) {
            const CellShape *shape = read_shape(reader);
            int64_t run = read_int(reader);
            int64_t tags = read_int(reader);
            left -= run > 0 ? run - 1 : 0;
            while (more(reader, &run))
                read_tagged_cell(reader, read_int(reader), shape, tags);
        } else {
            int64_t id = read_int(reader);
            const CellShape *shape = read_shape(reader);
            read_tagged_cell(reader, id, shape, read_int(reader));
        }
    }
}

static void refuse_partitions(Reader *reader)
{
    stop(reader, "the mesh is partitioned; save it without partitions");
}

static bool at_text(const Reader *reader, const char *text)
{
    return strncmp(reader->at, text, strlen(text)) == 0;
}

static void read_section(Reader *reader)
{
    static const struct {
        const char *name;
        void (*read)(Reader *);
    } SECTIONS[] = {{"$MeshFormat", read_format}, {"$PhysicalNames", read_names},
                    {"$Entities", read_entities}, {"$PartitionedEntities", refuse_partitions},
                    {"$Nodes", read_nodes},       {"$Elements", read_cells}};
    void (*read)(Reader *) = NULL;
    for (int i = 0; i < COUNT_OF(SECTIONS); i++)
        if (at_text(reader, SECTIONS[i].name) &&
            !isalpha((unsigned char)reader->at[strlen(SECTIONS[i].name)]))
            read = SECTIONS[i].read;
    skip_line(reader);
    if (read) {
        read(reader);
        skip_blanks(reader);
    }
    while (!read && reader->at < reader->end && !at_text(reader, "$End"))
        skip_line(reader);
    if (!at_text(reader, "$End"))
        stop(reader, "the section holds more than its count says");
    skip_line(reader);
    skip_blanks(reader);
}

bool gmsh_parse(const Bytes *bytes, Listing *listing, Error *error)
{
    Reader reader = {.at = bytes->data,
                     .end = bytes->data + bytes->size,
                     .line = 1,
                     .listing = listing,
                     .error = error};
    reader.at += at_text(&reader, "\xEF\xBB\xBF") ? 3 : 0;
    skip_blanks(&reader);
    if (!at_text(&reader, "$MeshFormat") && !at_text(&reader, "$Comments"))
        return fail_at(error, listing->path, 1,
                       "this is not a Gmsh mesh, which starts with $MeshFormat");
    while (!reader.failed && reader.at < reader.end) {
        if (*reader.at == '$')
            read_section(&reader);
        else
            stop(&reader, "expected a section, such as $Nodes");
    }
    free(reader.physicals.items);
    free(reader.entities.items);
    return !reader.failed;
}
