// What the two halves of the Abaqus reader share. A part's lines are read once for each of its
// instances, whose index goes in the high bits of every number.
#pragma once

#include "deck.h"

typedef struct {
    Listing *listing;
    Deck deck;
    int at;                 // the line being read
    int instance;           // 0 outside any
    const char **instances; // their names, from 1
    int instance_count;
    double rotation[3][3], shift[3];
    Error *error;
} Abaqus;

#define fail_here(reader, ...)                                                                     \
    fail_in((reader)->error, (reader)->listing, (reader)->deck.lines[(reader)->at].line,           \
            __VA_ARGS__)

// Moves to the keyword's next line of data, and returns it; or NULL.
const char *next_data(Abaqus *reader);
// A number of a node or an element, of the current instance, or as INSTANCE.NUMBER.
bool parse_id(const Abaqus *reader, int instance, const char *word, int64_t *id);

typedef enum { NODES, ELEMENTS, FACES } Members;

// The listing's group for a set or a surface of the current instance.
bool abaqus_group(Abaqus *reader, const char *name, Members kind, int *group);
bool read_set(Abaqus *reader, bool of_nodes);
bool read_surface(Abaqus *reader);
// Turns the numbers of elements and sides in every group into cells.
bool resolve_sets(Abaqus *reader);
