// Sizes and places in the undeformed mesh.
#pragma once

#include "mesh.h"

typedef struct {
    double low[3], high[3];
} Box;

// Area in two dimensions, else volume; negative if the element is inside out.
double element_measure(const Mesh *mesh, int element);
double mesh_measure(const Mesh *mesh);

void element_centre(const Mesh *mesh, int element, double centre[3]);
double longest_edge(const Mesh *mesh, int element);

// Quality is the measure over that of the square or cube on the longest edge. The thinnest
// element is the one that will limit the time step, if the material is the same throughout.
typedef struct {
    int worst, thinnest;
    double quality, thickness;
} Extremes;

Extremes mesh_extremes(const Mesh *mesh);

Box empty_box(void);
void box_include(Box *box, const double point[3]);
Box mesh_bounds(const Mesh *mesh);
double box_diagonal(Box box);

int nearest_node(const Mesh *mesh, const double point[3]);
// Of the elements whose boxes are closest to the point, the one with the closest centre.
// `gap` is the distance to its box.
int nearest_element(const Mesh *mesh, const double point[3], double *gap);
