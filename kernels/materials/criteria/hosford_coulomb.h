// The Hosford-Coulomb criterion of Mohr and Marcadet (2015): the sum of plastic strain over the
// failure strain
//
//   b ((1 + c) q / (sH + c (s1 + s3)))^(1/n),
//
// where s1 >= s2 >= s3 are the principal stresses, and sH is Hosford's stress
// ((|s1 - s2|^a + |s2 - s3|^a + |s1 - s3|^a) / 2)^(1/a).
#pragma once

#include "loading.h"

enum { HOSFORD_TERMS = 12 };

// Written so, it takes five logarithms and five exponentials, which cost more than all the rest of
// an element's step. The members after `n` spare them; see prepare_hosford_coulomb.
typedef struct {
    double a, b, c, n;
    bool has_series;
    double series[HOSFORD_TERMS]; // hosford_ratio, in powers of sqrt(8 gap) - 1
    int whole_power;              // 1 / n if that is a whole number, and otherwise 0
} HosfordCoulomb;

// sH over s1 - s3, where the share `gap` of that span, at most a half, lies between s2 and the
// nearer of them.
KERNEL real hosford_ratio(scalar a, real gap)
{
    real sum = real_pow(real_max(gap, splat(1e-30)), a) + real_pow(1 - gap, a);
    return real_pow(R(0.5) * (1 + sum), 1 / a);
}

// x runs from -1 to 1. Its root smooths the term gap^a, which no polynomial in the gap would
// follow. The even and the odd powers are summed apart, which halves the chain of dependent
// operations.
KERNEL real hosford_series(const HosfordCoulomb *criterion, real x)
{
    real even = splat(0);
    real odd = splat(0);
    UNROLLED (k, HOSFORD_TERMS / 2) {
        even = even * square(x) + R(criterion->series[HOSFORD_TERMS - 2 - 2 * k]);
        odd = odd * square(x) + R(criterion->series[HOSFORD_TERMS - 1 - 2 * k]);
    }
    return even + x * odd;
}

KERNEL real whole_power_of(real x, int power)
{
    real result = splat(1);
    ROLLED
    for (; power > 0; power /= 2) {
        if (power % 2 == 1)
            result *= x;
        x = square(x);
    }
    return result;
}

// No metal breaks at less than this share of b.
#define LEAST_FAILURE_SHARE 1e-12

KERNEL real hosford_coulomb_rate(const HosfordCoulomb *criterion, const Loading *loading)
{
    real s[3];
    principal_values(loading->stress, s);
    real span = real_max(s[0] - s[2], splat(1e-20));
    real inverse_span = 1 / span;
    real nearer = real_min(s[0] - s[1], s[1] - s[2]);
    // The roots are so arranged that none waits for a division. q^2 = span^2 - nearer (span -
    // nearer).
    real inverse_q = (1 / (1 + R(criterion->c))) /
                     real_sqrt(real_max(square(span) - nearer * (span - nearer), splat(1e-30)));
    real hosford = criterion->has_series
                       ? hosford_series(criterion, real_sqrt(8 * nearer * span) * inverse_span - 1)
                       : hosford_ratio(R(criterion->a), nearer * inverse_span);
    real ratio = (hosford * span + R(criterion->c) * (s[0] + s[2])) * inverse_q;
    real power = criterion->whole_power > 0
                     ? whole_power_of(ratio, criterion->whole_power)
                     : real_pow(real_max(ratio, splat(1e-30)), 1 / R(criterion->n));
    return where(ratio > 0, real_min(power, splat(1 / LEAST_FAILURE_SHARE))) *
           (1 / R(criterion->b));
}
