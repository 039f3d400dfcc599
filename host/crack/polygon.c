#include "polygon.h"

Vec polygon_edge(const Polygon *polygon, int edge)
{
    return vec_between(polygon->vertices[edge].at, next_vertex(polygon, edge)->at);
}

Vec polygon_point(const Polygon *polygon, Crossing crossing)
{
    return vec_add(polygon->vertices[crossing.edge].at, crossing.fraction,
                   polygon_edge(polygon, crossing.edge));
}

double polygon_fraction(const Polygon *polygon, int edge, Vec point)
{
    Vec along = polygon_edge(polygon, edge);
    return vec_dot(vec_between(polygon->vertices[edge].at, point), along) / vec_dot(along, along);
}

double polygon_depth(const Polygon *polygon, Vec point)
{
    double depth = INFINITY;
    for (int k = 0; k < polygon->count; k++)
        depth = fmin(depth, vec_cross(vec_unit(polygon_edge(polygon, k)),
                                      vec_between(polygon->vertices[k].at, point)));
    return depth;
}

// By a fan of triangles, about the first vertex so that a thin piece far away keeps its digits.
Measures polygon_measures(const Polygon *polygon)
{
    Vec origin = polygon->vertices[0].at;
    double area = 0;
    Vec first = {0, 0};
    Vec second = {0, 0}; // the integral of x times the position
    for (int k = 1; k + 1 < polygon->count; k++) {
        Vec a = vec_between(origin, polygon->vertices[k].at);
        Vec b = vec_between(origin, polygon->vertices[k + 1].at);
        double part = vec_cross(a, b) / 2;
        area += part;
        first = vec_add(first, part / 3, vec_add(a, 1, b));
        second = vec_add(vec_add(second, part * (2 * a.x + b.x) / 12, a),
                         part * (a.x + 2 * b.x) / 12, b);
    }
    return (Measures){
        area, sqrt(area), vec_add(origin, 1 / area, first),
        vec_add(origin, 1 / (first.x + origin.x * area), vec_add(second, origin.x, first))};
}

// A vertex on the line counts as to the side that the line's normal turns away from, whichever
// way the line runs, so that both ends of a cut along an edge agree.
Crossing polygon_exit(const Polygon *polygon, Vec point, Vec direction, int excluded)
{
    Vec normal = vec_left(vec_unit(direction));
    double nudge = copysign(1e-9 * polygon_measures(polygon).size, normal.y + 0.618 * normal.x);
    for (int edge = 0; edge < polygon->count; edge++) {
        double start = vec_dot(normal, vec_between(point, polygon->vertices[edge].at)) - nudge;
        double end = vec_dot(normal, vec_between(point, next_vertex(polygon, edge)->at)) - nudge;
        if (edge != excluded && start < 0 && end >= 0)
            return (Crossing){edge, fmin(fmax(start / (start - end), CLEARANCE), 1 - CLEARANCE)};
    }
    return (Crossing){-1, 0};
}

Polygon polygon_left_of(const Polygon *polygon, Crossing from, Crossing to)
{
    Polygon left = {2,
                    {{polygon_point(polygon, from), -1, CRACK_FACE},
                     {polygon_point(polygon, to), -1, polygon->vertices[to.edge].side}}};
    for (int edge = to.edge; edge != from.edge; edge = (edge + 1) % polygon->count)
        left.vertices[left.count++] = *next_vertex(polygon, edge);
    return left;
}
