// How a GPU stores the records of a job in mixed precision.
//
// A tile keeps its place and its size, but holds floats. Its columns are packed into its first
// half, so a step moves half the bytes. A variable that adds up from step to step needs more than a
// float's 24 bits, and has the rest of its value in the same column of the second half.
#pragma once

#include <string.h>

#include "job.h"

// The distance from a float to the rest of its value.
KERNEL size_t low_part_offset(const Material *material)
{
    return column(material->layout.width);
}

// The value is first cut to the 48 bits that two floats hold exactly. Their sum therefore splits
// into the same two again, which a restart relies on.
KERNEL void split_value(double value, float *high, float *low)
{
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    bits &= ~(uint64_t)0 << 5;
    memcpy(&value, &bits, sizeof bits);
    float rounded = (float)value;
    *high = rounded;
    *low = (float)(value - (double)rounded);
}

// These two take a place in a record.
KERNEL double full_value(const Material *material, const storage *at)
{
    return sizeof(storage) == sizeof(double) ? (double)*at
                                             : (double)*at + (double)at[low_part_offset(material)];
}

KERNEL void add_to_value(const Material *material, storage *at, real increment)
{
    if (sizeof(storage) == sizeof(double))
        accumulate((double *)at, increment);
    else
        split_value(full_value(material, at) + (double)LANE(increment, 0), (float *)at,
                    (float *)at + low_part_offset(material));
}
