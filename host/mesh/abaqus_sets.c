// The sets and surfaces of an Abaqus input file. Names are matched in any letter case.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "abaqus.h"
#include "abaqus_types.h"

// A side is kept in the low bits of its element's number. ALL_SIDES is the whole outside.
enum { SIDE_BITS = 3, ALL_SIDES = 7 };

static int find_instance(const Abaqus *reader, const char *name, size_t length)
{
    for (int k = 0; k < reader->instance_count; k++)
        if (strlen(reader->instances[k]) == length &&
            strncasecmp(reader->instances[k], name, length) == 0)
            return k + 1;
    return -1;
}

bool parse_id(const Abaqus *reader, int instance, const char *word, int64_t *id)
{
    const char *dot = strrchr(word, '.');
    instance = dot ? find_instance(reader, word, (size_t)(dot - word)) : instance;
    const char *digits = dot ? dot + 1 : word;
    char *end = NULL;
    long long number = strtoll(digits, &end, 10);
    bool ok = instance >= 0 && end != digits && !*end && number >= 0 && number < 1LL << SCOPE_SHIFT;
    *id = ok ? (int64_t)instance << SCOPE_SHIFT | number : 0;
    return ok;
}

// -1 if there is none. `full` gets the name with its instance's.
static int find_group(const Abaqus *reader, int instance, const char *name,
                      char full[2 * WORD_SIZE])
{
    (void)snprintf(full, 2 * (size_t)WORD_SIZE, "%s%s%s",
                   instance > 0 ? reader->instances[instance - 1] : "", instance > 0 ? "." : "",
                   name);
    for (int k = 0; k < reader->listing->group_count; k++)
        if (strcasecmp(reader->listing->groups[k].name, full) == 0)
            return k;
    return -1;
}

bool abaqus_group(Abaqus *reader, const char *name, int *group)
{
    char full[2 * WORD_SIZE];
    if (!*name)
        return fail_here(reader, "the set has no name");
    *group = find_group(reader, reader->instance, name, full);
    return *group >= 0 || listing_find_group(reader->listing, full, group, reader->error);
}

typedef enum { NODES, ELEMENTS, FACES } Members;

static Numbers *members_of(const Abaqus *reader, int group, Members kind)
{
    ListedGroup *own = &reader->listing->groups[group];
    return kind == NODES ? &own->nodes : kind == ELEMENTS ? &own->elements : &own->faces;
}

// The word is a number, or the name of an earlier set.
static bool add_members(Abaqus *reader, int group, Members kind, int instance, const char *word,
                        int side)
{
    char full[2 * WORD_SIZE];
    int64_t id = 0;
    int other = -1;
    if (!parse_id(reader, instance, word, &id) &&
        (other = find_group(reader, instance, word, full)) < 0)
        return fail_here(reader, "there is no set '%.200s' before this line", full);
    const Numbers *from =
        other < 0 ? &(Numbers){&id, 1} : members_of(reader, other, kind == FACES ? ELEMENTS : kind);
    bool ok = true;
    for (int k = 0, count = other == group && kind != FACES ? 0 : from->count; ok && k < count; k++)
        ok = listing_count_member(reader->listing, reader->error) &&
             numbers_add(members_of(reader, group, kind),
                         kind == FACES ? from->items[k] << SIDE_BITS | side : from->items[k],
                         reader->error);
    return ok;
}

static bool generate(Abaqus *reader, int group, Members kind, int instance, const char *line)
{
    char word[WORD_SIZE];
    int64_t range[3] = {0, 0, 1};
    for (int k = 0; k < 3; k++)
        if (((next_field(&line, word) && *word) || k < 2) &&
            (!parse_id(reader, k < 2 ? instance : 0, word, &range[k]) || range[2] < 1))
            return fail_here(reader, "expected the first number, the last and a step, not '%.40s'",
                             word);
    if ((range[1] - range[0]) / range[2] > MAX_NODES)
        return fail_here(reader, "this range has more than %d numbers", MAX_NODES);
    bool ok = true;
    for (int64_t id = range[0]; ok && id <= range[1]; id += range[2])
        ok = listing_count_member(reader->listing, reader->error) &&
             numbers_add(members_of(reader, group, kind), id, reader->error);
    return ok;
}

bool read_set(Abaqus *reader, bool of_nodes)
{
    const char *keyword = reader->deck.lines[reader->at].text;
    char word[WORD_SIZE];
    int group = 0;
    int instance = find_parameter(keyword, "instance", word)
                       ? find_instance(reader, word, strlen(word))
                       : reader->instance;
    if (instance < 0)
        return fail_here(reader, "there is no instance '%.80s'", word);
    find_parameter(keyword, of_nodes ? "nset" : "elset", word);
    bool ok = abaqus_group(reader, word, &group);
    if (ok && of_nodes && find_parameter(keyword, "elset", word))
        ok = add_members(reader, group, ELEMENTS, instance, word, 0);
    bool generates = find_parameter(keyword, "generate", word);
    for (const char *line = NULL; ok && (line = next_data(reader));) {
        ok = !generates || generate(reader, group, of_nodes ? NODES : ELEMENTS, instance, line);
        while (ok && !generates && next_field(&line, word))
            ok = !*word ||
                 add_members(reader, group, of_nodes ? NODES : ELEMENTS, instance, word, 0);
    }
    return ok;
}

bool read_surface(Abaqus *reader)
{
    const char *keyword = reader->deck.lines[reader->at].text;
    char word[WORD_SIZE];
    char label[WORD_SIZE];
    find_parameter(keyword, "type", word);
    bool of_nodes = strcasecmp(word, "node") == 0;
    bool meshed = (of_nodes || !*word || strcasecmp(word, "element") == 0) &&
                  !find_parameter(keyword, "combine", word);
    int group = 0;
    find_parameter(keyword, "name", word);
    bool ok = !meshed || abaqus_group(reader, word, &group);
    if (!meshed)
        listing_note_ignored(reader->listing, "*Surface of other than nodes or elements");
    for (const char *line = NULL; ok && (line = next_data(reader));) {
        next_field(&line, word);
        next_field(&line, label);
        bool numbered = (label[0] == 'S' || label[0] == 's') && label[1] >= '1' && label[1] <= '6';
        ok = !meshed || !*word ||
             add_members(reader, group, of_nodes ? NODES : FACES, reader->instance, word,
                         numbered ? label[1] - '1' : ALL_SIDES);
    }
    return ok;
}

typedef struct {
    int64_t id;
    int32_t cell;
} Numbered;

static int compare_numbered(const void *a, const void *b)
{
    int64_t first = ((const Numbered *)a)->id;
    int64_t second = ((const Numbered *)b)->id;
    return (first > second) - (first < second);
}

// The face becomes a cell of its own, which the import then finds on the mesh.
static bool add_face(Listing *listing, ListedGroup *group, ListedCell cell, int side, Error *error)
{
    static const CellShape FACE_SHAPES[] = {[2] = {"edge", 1, 2, false, 2},
                                            [3] = {"face", 2, 3, false, 3},
                                            [4] = {"face", 2, 4, false, 4}};
    int corners[4];
    int64_t nodes[4];
    int count = abaqus_face(cell.shape, side, corners);
    for (int k = 0; k < count; k++)
        nodes[k] = listing->cell_nodes[cell.first_node + (size_t)corners[k]];
    return count == 0 ||
           ((indices_add(&group->cells, listing->cell_count) || fail_memory(error)) &&
            listing_add_cell(listing, cell.id, &FACE_SHAPES[count], nodes, cell.line, error));
}

// A generated range may pass through gaps in the numbering, so what is not there is left out.
static bool resolve_group(Listing *listing, ListedGroup *group, const Numbered *sorted, int count,
                          Error *error)
{
    bool ok = true;
    for (int k = 0; ok && k < group->elements.count + group->faces.count; k++) {
        bool whole = k < group->elements.count;
        int64_t item = whole ? group->elements.items[k] << SIDE_BITS | ALL_SIDES
                             : group->faces.items[k - group->elements.count];
        const Numbered *found = bsearch(&(Numbered){item >> SIDE_BITS, 0}, sorted, (size_t)count,
                                        sizeof *sorted, compare_numbered);
        if (found && (item & ALL_SIDES) == ALL_SIDES)
            ok = indices_add(&group->cells, found->cell) || fail_memory(error);
        else if (found)
            ok = add_face(listing, group, listing->cells[found->cell], (int)(item & ALL_SIDES),
                          error);
    }
    return ok;
}

bool resolve_sets(Abaqus *reader)
{
    Listing *listing = reader->listing;
    int count = listing->cell_count;
    Numbered *sorted = POOL_ARRAY(&reader->deck.pool, count + 1, Numbered);
    if (!sorted)
        return fail_memory(reader->error);
    for (int k = 0; k < count; k++)
        sorted[k] = (Numbered){listing->cells[k].id, k};
    qsort(sorted, (size_t)count, sizeof *sorted, compare_numbered);
    for (int k = 1; k < count; k++)
        if (sorted[k].id == sorted[k - 1].id)
            return fail_in(reader->error, listing,
                           listing
                               ->cells[sorted[k].cell > sorted[k - 1].cell ? sorted[k].cell
                                                                           : sorted[k - 1].cell]
                               .line,
                           "element %lld is defined twice", user_number(listing, sorted[k].id));
    bool ok = true;
    for (int k = 0; ok && k < listing->group_count; k++)
        ok = resolve_group(listing, &listing->groups[k], sorted, count, reader->error);
    return ok;
}
