// Vectors for scalar code, such as contact, which touches few nodes. In two dimensions z is zero.
#pragma once

#include "job.h"

typedef struct {
    double c[3];
} Triple;

KERNEL Triple triple_of(const double c[3])
{
    Triple t = {{c[0], c[1], c[2]}};
    return t;
}

KERNEL void triple_store(double to[3], Triple t)
{
    UNROLLED (i, 3)
        to[i] = t.c[i];
}

KERNEL Triple triple_scale(double factor, Triple a)
{
    Triple t = {{factor * a.c[0], factor * a.c[1], factor * a.c[2]}};
    return t;
}

// a + factor b
KERNEL Triple triple_add(Triple a, double factor, Triple b)
{
    UNROLLED (i, 3)
        a.c[i] += factor * b.c[i];
    return a;
}

KERNEL double triple_dot(Triple a, Triple b)
{
    return a.c[0] * b.c[0] + a.c[1] * b.c[1] + a.c[2] * b.c[2];
}

KERNEL double triple_length(Triple a)
{
    return sqrt(triple_dot(a, a));
}

KERNEL Triple nodal_triple(const Job *job, const double *nodal, int node)
{
    const double *at = nodal + nodal_total(job, node);
    Triple t = {{at[0], at[1], job->geometry == SOLID ? at[2] : 0}};
    return t;
}

// In double precision, whatever `real` is.
KERNEL double squared(double value)
{
    return value * value;
}

KERNEL Triple triple_zero(void)
{
    Triple zero = {{0, 0, 0}};
    return zero;
}

KERNEL Triple triple_cross(Triple a, Triple b)
{
    Triple t = {{a.c[1] * b.c[2] - a.c[2] * b.c[1], a.c[2] * b.c[0] - a.c[0] * b.c[2],
                 a.c[0] * b.c[1] - a.c[1] * b.c[0]}};
    return t;
}

// Zero stays zero.
KERNEL Triple triple_unit(Triple a)
{
    double length = triple_length(a);
    return triple_scale(length > 0 ? 1 / length : 0, a);
}

KERNEL Triple tangential(Triple v, Triple normal)
{
    return triple_add(v, -triple_dot(v, normal), normal);
}
