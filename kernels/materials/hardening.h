// Hardening: the yield stress against the hardening variable alpha, and the moduli of any back
// stresses.
#pragma once

#include "../parts.h"

typedef enum {
    HARDENING_LINEAR,
    HARDENING_LUDWIK,
    HARDENING_SWIFT,
    HARDENING_VOCE,
    HARDENING_TABLE,
    HARDENING_SWIFT_VOCE
} HardeningLaw;

// Chaboche's C and gamma; see anisotropy.h.
typedef struct {
    double modulus, rate;
} Kinematic;

typedef struct {
    int law;
    double yield_stress, slope;
    double strength, offset, exponent;
    double saturation_stress, rate, saturation_slope;
    int point_count;
    const double *points; // plastic strain and stress, in turn
    double weight;        // of Swift's curve, beside Voce's
    Kinematic kinematic[MAX_BACK_STRESSES];
} Hardening;

typedef struct {
    real stress, slope;
} Yield;

// Ludwik's slope is infinite at zero, so below this strain the curve is its chord.
#define LUDWIK_CHORD 1e-12

KERNEL Yield ludwik_yield(const Hardening *h, real alpha)
{
    real secant =
        R(h->strength) * real_pow(real_max(alpha, splat(LUDWIK_CHORD)), R(h->exponent) - 1);
    Yield yield = {R(h->yield_stress) + secant * alpha,
                   choose(alpha < R(LUDWIK_CHORD), secant, R(h->exponent) * secant)};
    return yield;
}

KERNEL Yield swift_yield(const Hardening *h, real alpha)
{
    real strain = R(h->offset) + alpha;
    real secant = R(h->strength) * real_pow(strain, R(h->exponent) - 1);
    Yield yield = {secant * strain, R(h->exponent) * secant};
    return yield;
}

KERNEL Yield voce_yield(const Hardening *h, real alpha)
{
    real decay = real_exp(R(-h->rate) * alpha);
    real span = (R(h->saturation_stress) - R(h->yield_stress)) + R(h->saturation_slope) * alpha;
    Yield yield = {R(h->yield_stress) + span * (1 - decay) + R(h->slope) * alpha,
                   R(h->saturation_slope) * (1 - decay) + R(h->rate) * span * decay + R(h->slope)};
    return yield;
}

// One copy of each curve serves the three laws.
KERNEL Yield swift_voce_yield(const Hardening *h, real alpha)
{
    Yield swift = {splat(0), splat(0)};
    if (h->law != HARDENING_VOCE)
        swift = swift_yield(h, alpha);
    if (h->law == HARDENING_SWIFT)
        return swift;
    Yield yield = voce_yield(h, alpha);
    if (h->law == HARDENING_VOCE)
        return yield;
    yield.stress += R(h->weight) * (swift.stress - yield.stress);
    yield.slope += R(h->weight) * (swift.slope - yield.slope);
    return yield;
}

// The last of `count` (x, y) rows whose x is at most `x`, or else the first.
KERNEL const double *table_row(const double *points, int count, double x)
{
    size_t low = 0;
    for (size_t high = (size_t)count; high - low > 1;) {
        size_t middle = (low + high) / 2;
        if (points[2 * middle] <= x)
            low = middle;
        else
            high = middle;
    }
    return points + 2 * low;
}

// The slope of the segment that starts at `row`; a table is level after its last row.
KERNEL scalar table_slope(const double *points, int count, const double *row)
{
    bool last = row == points + 2 * (size_t)(count - 1);
    return last ? 0 : R(row[3] - row[1]) / R(row[2] - row[0]);
}

KERNEL Yield table_yield(const Hardening *h, real alpha)
{
    Yield yield = {splat(0), splat(0)};
    for (int lane = 0; lane < LANES; lane++) {
        scalar strain = LANE(alpha, lane);
        const double *row = table_row(h->points, h->point_count, (double)strain);
        scalar slope = table_slope(h->points, h->point_count, row);
        SET_LANE(yield.stress, lane, R(row[1]) + slope * (strain - R(row[0])));
        SET_LANE(yield.slope, lane, slope);
    }
    return yield;
}

KERNEL Yield yield_at(const Hardening *h, real alpha)
{
    switch (h->law) {
    case HARDENING_LUDWIK:
        return ludwik_yield(h, alpha);
    case HARDENING_SWIFT:
    case HARDENING_VOCE:
    case HARDENING_SWIFT_VOCE:
        return swift_voce_yield(h, alpha);
    case HARDENING_TABLE:
        return table_yield(h, alpha);
    default: {
        Yield yield = {R(h->yield_stress) + R(h->slope) * alpha, splat(h->slope)};
        return yield;
    }
    }
}

// A back stress in monotonic tension: (C / gamma)(1 - exp(-gamma alpha)), or C alpha.
KERNEL Yield monotonic_back_stress(const Kinematic *term, real alpha)
{
    real decay = real_exp(R(-term->rate) * alpha);
    Yield back = {R(term->modulus) * (term->rate > 0 ? (1 - decay) / R(term->rate) : alpha),
                  R(term->modulus) * decay};
    return back;
}

// The curve of a tensile test, which has the back stresses too.
KERNEL Yield monotonic_yield(const Hardening *h, real alpha)
{
    Yield yield = yield_at(h, alpha);
    for (int k = 0; k < MAX_BACK_STRESSES && h->kinematic[k].modulus > 0; k++) {
        Yield back = monotonic_back_stress(&h->kinematic[k], alpha);
        yield.stress += back.stress;
        yield.slope += back.slope;
    }
    return yield;
}
