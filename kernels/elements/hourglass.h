// The stiffness of the hourglass modes, from assumed strains (Belytschko and Bindeman). It is exact
// for a parallelogram or a parallelepiped in pure bending, and has no shear or change of volume
// that could lock.
//
// Let x_a be the position's mode along the parent axis a, w_a = 1 / |x_a|^2, and p[m][a] the
// hourglass motion of the mode m, dotted with x_a. The two modes ac and bc that hold the axis c
// give strains that vary along it, as those of a plate vary through its thickness:
//
//   e_aa = c w_a p[ac][a],   e_bb = c w_b p[bc][b],   g_ab = c sqrt(w_a w_b) (p[bc][a] + p[ac][b]).
//
// The mode abc stretches fibres, by e_aa = b c w_a p[abc][a]. The mean of c^2 is 1/3, and that of
// (bc)^2 is 1/9. The derivative of the energy by p[m][a] is the generalised force s[m][a], which
// pushes the mode along x_a. So it turns and stretches with the element, and needs no spin.
#pragma once

#include "one_point.h"

// The index of the hourglass mode that holds the parent axes a and b.
KERNEL int mode_of_axes(int a, int b)
{
    return a + b - 1;
}

// w_a, and zero in the other lanes.
KERNEL Vector edge_weights(const Modes *x, mask lanes)
{
    Vector w;
    UNROLLED (a, DIM)
        w.c[a] = where(lanes, 1 / dot(x->mode[1 << a], x->mode[1 << a]));
    return w;
}

KERNEL Hourglass dotted_with_edges(const Modes *x, const Hourglass *motion)
{
    Hourglass p;
    UNROLLED (h, HOURGLASS_MODES)
        UNROLLED (a, DIM)
            p.mode[h].c[a] = dot(motion->mode[h], x->mode[1 << a]);
    return p;
}

KERNEL Vector along_edges(const Modes *x, Vector s)
{
    Vector force = vector_scale(s.c[0], x->mode[1]);
    UNROLLED (a, DIM - 1)
        force = vector_add(force, s.c[a + 1], x->mode[2 << a]);
    return force;
}

// s, for a unit of volume.
KERNEL Hourglass bending_forces(const HourglassModuli *moduli, Vector w, const Hourglass *p)
{
    Hourglass s;
#if DIM == 2
    UNROLLED (a, 2)
        s.mode[0].c[a] = R(moduli->bending) * w.c[a] * (w.c[a] * p->mode[0].c[a]);
#else
    real twist[3];
    UNROLLED (c, 3) {
        int a = next_axis(c);
        int b = next_axis(a);
        int ac = mode_of_axes(a, c);
        int bc = mode_of_axes(b, c);
        real along_a = w.c[a] * p->mode[ac].c[a];
        real along_b = w.c[b] * p->mode[bc].c[b];
        s.mode[ac].c[a] = w.c[a] * (R(moduli->bending) * along_a + R(moduli->coupling) * along_b);
        s.mode[bc].c[b] = w.c[b] * (R(moduli->bending) * along_b + R(moduli->coupling) * along_a);
        twist[c] = R(moduli->shear) * w.c[a] * (w.c[b] * (p->mode[bc].c[a] + p->mode[ac].c[b]));
        s.mode[3].c[c] = R(moduli->fibre) * w.c[c] * (w.c[c] * p->mode[3].c[c]);
    }
    UNROLLED (c, 3) {
        int a = next_axis(c);
        int b = next_axis(a);
        s.mode[mode_of_axes(a, b)].c[c] = twist[a] + twist[b];
    }
#endif
    return s;
}

// Keeps the stresses of s, which is for the whole volume, within a limit that is given times that
// volume. For twisting, an arithmetic mean of the weights stands in for the geometric one.
KERNEL Vector yielded_forces(Vector s, int h, Vector w, real limit)
{
    UNROLLED (a, DIM) {
        real weight = w.c[a];
#if DIM == 3
        if (!(hourglass_mode(h) >> a & 1))
            weight =
                R(0.58) * weight + R(0.29) * (w.c[next_axis(a)] + w.c[next_axis(next_axis(a))]);
#endif
        real most = R(1.0 / 3) * limit * weight;
        s.c[a] = real_clamp(s.c[a], -most, most);
    }
    (void)h;
    return s;
}

// The energy that the forces s store, times the volume. It inverts the relations above.
KERNEL real bending_energy(const HourglassModuli *moduli, const Modes *x, const Hourglass *s)
{
    real length[DIM]; // squared
    UNROLLED (a, DIM)
        length[a] = dot(x->mode[1 << a], x->mode[1 << a]);
    scalar direct = R(moduli->bending);
#if DIM == 2
    return (square(length[0] * s->mode[0].c[0]) + square(length[1] * s->mode[0].c[1])) /
           (2 * direct);
#else
    scalar ratio = R(moduli->coupling) / direct;
    real energy = splat(0);
    UNROLLED (c, 3) {
        int a = next_axis(c);
        int b = next_axis(a);
        const Vector *ac = &s->mode[mode_of_axes(a, c)];
        const Vector *bc = &s->mode[mode_of_axes(b, c)];
        real about_a = length[a] * ac->c[a];
        real about_b = length[b] * bc->c[b];
        real twist = R(0.5) * (bc->c[a] + ac->c[b] - s->mode[mode_of_axes(a, b)].c[c]);
        energy += (square(about_a) + square(about_b) - 2 * ratio * about_a * about_b) /
                      (direct * (1 - ratio * ratio)) +
                  (length[a] * twist) * (length[b] * twist) / R(moduli->shear) +
                  square(length[c] * s->mode[3].c[c]) / R(moduli->fibre);
    }
    return R(0.5) * energy;
#endif
}
