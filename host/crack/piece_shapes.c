// Where in its element each piece is integrated.
#define DIM 2
#include "../../kernels/elements/piece.h"
#include "../../kernels/job/arrays.h"
#include "segments.h"

static void place_piece(const Cracks *cracks, const Piece *piece, const Job *job, int element)
{
    bool ring = job->geometry == AXISYMMETRIC;
    double *part = job->piece_shapes + tiled(element - job->first_piece, PIECE_WIDTH);
    Measures own = polygon_measures(&piece->polygon);
    part[column(PIECE_XI)] = part[column(PIECE_ETA)] = 0;
    // A triangle has one gradient throughout.
    if (distinct_nodes(mesh_element(&cracks->whole, piece->element), 4) == 4) {
        Vec place = natural_place(cracks, piece->element, ring ? own.ring_centroid : own.centroid);
        part[column(PIECE_XI)] = place.x;
        part[column(PIECE_ETA)] = place.y;
    }
    // The hoop strain is read from the linear modes alone.
    Modes x = gather_modes(job->reference, job->connectivity + tiled(element, CORNERS));
    // Beside the axis it is the same at any radius, and a small one would shorten the time step.
    double radius = own.centroid.x;
    for (int corner = 0; ring && corner < CORNERS; corner++)
        if (job->reference[nodal_total(job, corner_node(job, element, corner))] == 0)
            radius = fmax(radius, x.mode[0].c[0] / 4);
    Vector off = vector_add((Vector){{4 * radius, 4 * own.centroid.y}}, -1, x.mode[0]);
    part[column(PIECE_HOOP_XI)] = cross(off, x.mode[2]) / cross(x.mode[1], x.mode[2]);
    part[column(PIECE_HOOP_ETA)] = cross(x.mode[1], off) / cross(x.mode[1], x.mode[2]);

    double volume = own.area * (ring ? 2 * PI * own.centroid.x : 1);
    part[column(PIECE_WEIGHT)] = 1;
    part[column(PIECE_WEIGHT)] = volume / piece_shape(&x, part, ring, 1).volume;
}

// Padding repeats the element before it.
void place_pieces(const Cracks *cracks, int first_cut, const Ordering *ordering, const Job *job)
{
    for (int element = job->first_piece, piece = 0; element < job->element_count; element++) {
        piece = ordering->mesh_element[element] < 0 ? piece : ordering->mesh_element[element];
        if (is_cut_since(cracks, cracks->pieces[piece].element, first_cut))
            place_piece(cracks, &cracks->pieces[piece], job, element);
    }
}
