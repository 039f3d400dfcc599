// A CGNS file as a tree of nodes. The library's cg_open refuses files stamped later than itself;
// this level reads them all. Nothing here is thread-safe: call it inside `omp critical(cgns)`.
#pragma once

#include "error.h"
#include "memory.h"

typedef struct {
    const char *path;
    int file;
    size_t file_size;
    double root;
    Pool pool;   // of all that has been read
    bool failed; // after which every read finds nothing
    Error *error;
} CgnsFile;

typedef struct {
    double id;
    char name[33], label[33];
} CgnsNode;

// Close it whether or not this succeeds.
bool cgns_open(CgnsFile *file, const char *path, Error *error);
void cgns_close(CgnsFile *file);

// The children, then one whose name is empty.
const CgnsNode *cgns_children(CgnsFile *file, double parent);
// The first of them with this name or label, or NULL.
const CgnsNode *cgns_find(const CgnsNode *children, const char *name);

// A node's numbers, of any type; none for a NULL node.
typedef struct {
    size_t count;
    double *at;
} CgnsArray;

CgnsArray cgns_numbers(CgnsFile *file, const CgnsNode *node);
// Empty for a NULL node.
const char *cgns_text(CgnsFile *file, const CgnsNode *node);
