// The pressure that Coulomb's friction is in proportion to.
//
// Steady sliding is unstable: ripples in the pressure drive ripples in the slip, which grow until
// the nodes stick and jump, and friction is lost (Adams, 1995). As in the law of Prakash and
// Clifton, friction therefore follows a running mean of the pressure. The mean lags, so it is used
// only where it helps: to keep small ripples from growing, and to calm large ones that could stop
// the slip.
#pragma once

#include "../job/triple.h"

#define MEAN_PRESSURE_STEPS 16
// As shares of the pressure: a ripple that is small, and the most that is ever passed over.
#define SMALL_RIPPLE 0.1
#define LARGEST_RIPPLE 0.9
// A slip is fast if it covers this share of a face in a step. It is slow, and a ripple could stop
// it, below so many times the speed that the pressure makes in a step; the second figure ends that
// state.
#define FAST_SLIP 1e-3
#define SLOW_SLIP 6
#define LEAVING_SLOW_SLIP 9

KERNEL double gripping_pressure(const Constraint *own)
{
    double ripple = own->mean.is_followed ? LARGEST_RIPPLE * own->pressure : 0;
    return fmin(fmax(own->mean.value, own->pressure - ripple), own->pressure + ripple);
}

// Takes in the last step. The mean takes up whatever friction has not used, so that none is lost.
KERNEL void update_mean_pressure(Constraint *own, double slip, double dt)
{
    MeanPressure *mean = &own->mean;
    double used = mean->is_followed ? gripping_pressure(own) : mean->value;
    mean->value = mean->has_begun ? mean->value + (own->pressure - used) / MEAN_PRESSURE_STEPS
                                  : own->pressure;
    mean->has_begun = mean->has_begun || own->pressure > 0;
    mean->has_rippled =
        mean->has_rippled || fabs(own->pressure - mean->value) > SMALL_RIPPLE * mean->value;
    double speed = mean->value * dt * fmax(fmax(own->give[0], own->give[1]), own->give[2]);
    mean->is_followed =
        mean->has_begun && ((!mean->has_rippled && slip * dt < FAST_SLIP * own->size) ||
                            slip < (mean->is_followed ? LEAVING_SLOW_SLIP : SLOW_SLIP) * speed);
}
