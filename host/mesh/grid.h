// Rectangular grids whose lines are close where they are needed and spread out elsewhere.
#pragma once

#include "mesh.h"

// Rising coordinates. Zero-initialise one, and free `at`. Running out of memory is remembered.
typedef struct {
    double *at;
    int count;
    bool failed;
    double widest; // the most that steps grow by; zero for the usual
} Lines;

void lines_add(Lines *lines, double at);
// Each goes on from the last line to `end`, if that is further: in even steps of at most `size`,
// or in steps that grow from `size`, or that shrink to it.
void lines_even(Lines *lines, double end, double size);
void lines_growing(Lines *lines, double end, double size);
void lines_shrinking(Lines *lines, double end, double size);
// The line nearest to a coordinate.
int lines_nearest(const Lines *lines, double at);

// Nodes and elements are listed row by row. The `slit` first nodes of the row `slit_row` are
// doubled at the end of the list, and the elements above that row take the doubles.
bool grid_mesh(const Lines *x, const Lines *y, int slit_row, int slit, Mesh *mesh, Error *error);

// Adds to a set the nodes from `first` to `last` in steps of `stride`.
bool add_node_run(Mesh *mesh, const char *name, int first, int last, int stride);

int divisions(double length, double size);
// Refuses a count of elements that is past the limit, before memory is taken for it.
bool check_element_count(double count, Error *error);
