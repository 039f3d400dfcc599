// Loads follow the load time, which is the time itself unless the duration is automatic. Then the
// host may limit the speed of the amplitude, and the load time falls behind; see features/pacing.c.
#pragma once

#include "amplitude.h"

KERNEL double load_step(const Clock *clock)
{
    return clock->pace * clock->dt;
}

KERNEL double next_load_time(const Clock *clock)
{
    return clock->load_time + load_step(clock);
}

// The host steers by the energy sums at each scheduled sync, whether or not a row falls there.
KERNEL bool is_sampled(const Clock *clock, int64_t step)
{
    return clock->limit.speed > 0 && step % SYNC_STEPS == 0;
}

// The speed of the amplitude at a pace of 1.
KERNEL double free_speed(const Job *job, const Clock *clock)
{
    double s = step_fraction(job, clock->load_time);
    double slope = clock->limit.amplitude == AMPLITUDE_SMOOTH ? 30 * s * s * (1 - s) * (1 - s)
                   : clock->limit.amplitude == AMPLITUDE_ACCELERATING ? 2 * s
                                                                      : 1;
    return slope / (end_of_step(job) - job->step_start);
}

// The speed v is a smooth minimum of the free speed f and the limit l, so that the acceleration
// does not jump where one takes over from the other: 1 / v^4 = 1 / f^4 + 1 / l^4.
KERNEL double limited_pace(const Job *job, const Clock *clock)
{
    if (!(clock->limit.speed > 0))
        return 1;
    double ratio = free_speed(job, clock) / clock->limit.speed;
    return 1 / sqrt(sqrt(1 + ratio * ratio * ratio * ratio));
}
