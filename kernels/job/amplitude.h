// How a condition is scaled over a load step.
#pragma once

#include "job.h"

KERNEL double smooth_step(double s)
{
    return s < 1 ? s * s * s * (10 + s * (6 * s - 15)) : 1;
}

KERNEL double step_fraction(const Job *job, double time)
{
    return (time - job->step_start) / (end_of_step(job) - job->step_start);
}

// Past the step's end a ramp that has not come to rest goes on, so that the last reaction holds no
// false inertia.
CALLED double amplitude_at(const Job *job, const Condition *condition, double time)
{
    double s = step_fraction(job, time);
    if (condition->amplitude == AMPLITUDE_SMOOTH)
        return smooth_step(s);
    if (condition->amplitude == AMPLITUDE_ACCELERATING)
        return s * s;
    if (condition->amplitude != AMPLITUDE_TABLE)
        return condition->amplitude == AMPLITUDE_LINEAR ? s : 1;
    const double *points = job->curves + 2 * (size_t)condition->first_point;
    double within = fmin(time, job->duration) - condition->start_time;
    const double *row = table_row(points, condition->point_count, nextafter(within, 0.0));
    return row[1] + (double)table_slope(points, condition->point_count, row) *
                        fmax(time - condition->start_time - row[0], 0.0);
}
