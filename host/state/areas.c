#include "areas.h"

Triple face_corner_area(const Job *job, const Mesh *mesh, const Ordering *ordering,
                        const double *places, int32_t face, int corner)
{
    int32_t nodes[4];
    int count = mesh_face_nodes(mesh, face, nodes);
    Triple x[4] = {0};
    for (int k = 0; k < count; k++)
        x[k] = nodal_triple(job, places, ordering->job_node[nodes[(corner + k) % count]]);
    Triple along = triple_add(x[1], -1, x[0]);
    if (count == 4)
        return triple_scale(1.0 / 36, triple_cross(triple_add(triple_add(x[2], -1, x[3]), 2, along),
                                                   triple_add(triple_add(x[2], -1, x[1]), 2,
                                                              triple_add(x[3], -1, x[0]))));
    double width =
        job->geometry == AXISYMMETRIC ? PI * (2 * x[0].c[0] + x[1].c[0]) / 3 : job->thickness / 2;
    width *= mesh_face_share(mesh, face, corner) * (corner == 0 ? 1 : -1);
    return (Triple){{width * along.c[1], -width * along.c[0], 0}};
}
