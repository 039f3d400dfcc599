// Quadrilaterals and hexahedra in their modal basis.
//
// Bit a of a corner's index is its side along the parent axis a. A field on the element is a sum
// of the modes 1, xi, eta, xi eta, ..., and bit a of a mode's index says that it holds axis a.
// A mode's amplitude here is the signed sum over the corners: CORNERS times its coefficient.
// Gradients take few operations in this basis, and the hourglass modes stand alone.
#pragma once

#include "../job/job.h"

enum {
    CORNERS = 1 << DIM,
    STRIDE = DIM == 2 ? 2 : SOLID_STRIDE, // of nodal vectors
    GRADIENT_MODES = DIM == 2 ? 3 : 6,    // modes 1 to this have a mean gradient
    HOURGLASS_MODES = DIM == 2 ? 1 : 4,
    HOURGLASS_COLUMN = STRAIN + COMPONENTS // in a record
};

typedef struct {
    Vector mode[CORNERS];
} Modes;

// The mean gradient of a field is the sum of amplitude times gradient over its modes.
typedef struct {
    real volume;
    Vector gradient[GRADIENT_MODES + 1];
    real hoop[3]; // the same for the mean of u/r, in axisymmetry
} Shape;

KERNEL int hourglass_mode(int index)
{
    return index == 0 ? 3 : 4 + index;
}

// The sign of a mode at a corner.
KERNEL int mode_sign(int mode, int corner)
{
    int low_sides = mode & ~corner;
    return (low_sides ^ low_sides >> 1 ^ low_sides >> 2) & 1 ? -1 : 1;
}

// The fast Walsh-Hadamard transform, in place.
KERNEL void corners_to_modes(wide value[CORNERS])
{
    UNROLLED (axis, DIM) {
        UNROLLED (low, CORNERS) {
            int high = low | 1 << axis;
            if (high != low) {
                wide difference = value[high] - value[low];
                value[low] += value[high];
                value[high] = difference;
            }
        }
    }
}

// Its transpose, which turns forces on modes into forces on corners.
KERNEL void modes_to_corners(real value[CORNERS])
{
    UNROLLED (axis, DIM) {
        UNROLLED (low, CORNERS) {
            int high = low | 1 << axis;
            if (high != low) {
                real sum = value[low] + value[high];
                value[low] -= value[high];
                value[high] = sum;
            }
        }
    }
}

// The components x and y, or in the second half z and whatever follows it.
KERNEL void gather_half(const double *nodal, int half, const int32_t *nodes, wide pair[2])
{
#if SOLID_STRIDE == 3
    if (half == 1) {
        pair[0] = pair[1] = nodal[STRIDE * (size_t)*nodes + 2];
        return;
    }
#endif
    gather_pair(nodal + (size_t)(2 * half), nodes, STRIDE, pair);
}

KERNEL Modes gather_modes(const double *nodal, const int32_t *nodes)
{
    Modes modes;
    UNROLLED (half, DIM - 1) {
        wide amplitude[2][CORNERS][WIDE_PARTS];
        UNROLLED (part, WIDE_PARTS) {
            wide value[2][CORNERS];
            UNROLLED (corner, CORNERS) {
                wide pair[2];
                gather_half(nodal, half, nodes + column(corner) + (size_t)part * WIDE_LANES, pair);
                value[0][corner] = pair[0];
                value[1][corner] = pair[1];
            }
            UNROLLED (i, 2 - half) {
                corners_to_modes(value[i]);
                UNROLLED (k, CORNERS)
                    amplitude[i][k][part] = value[i][k];
            }
        }
        UNROLLED (i, 2 - half)
            UNROLLED (k, CORNERS)
                modes.mode[k].c[2 * half + i] = narrow(amplitude[i][k]);
    }
    return modes;
}

KERNEL void scatter_modes(double *nodal, const int32_t *slots, const Modes *force)
{
    real value[DIM][CORNERS];
    UNROLLED (i, DIM) {
        UNROLLED (k, CORNERS)
            value[i][k] = force->mode[k].c[i];
        modes_to_corners(value[i]);
    }
    UNROLLED (corner, CORNERS) {
        UNROLLED (part, WIDE_PARTS) {
            const int32_t *to = slots + column(corner) + (size_t)part * WIDE_LANES;
#if DIM == 2
            scatter_pair(nodal, to, widen(value[0][corner], part), widen(value[1][corner], part));
#else
            scatter_triple(nodal, to, widen(value[0][corner], part), widen(value[1][corner], part),
                           widen(value[2][corner], part));
#endif
        }
    }
}
