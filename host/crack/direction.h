// Which way a crack runs under a given stress.
#pragma once

#include "cracks.h"

// A stress in the plane, as the centre of Mohr's circle and the arm from there to (xx, xy).
typedef struct {
    double centre;
    Vec arm;
} Mohr;

// The line that is normal to the largest principal stress.
Vec principal_line(Mohr stress);

// Where a crack that runs along `course` goes next, under this stress around its tip.
Vec kinked_course(Vec course, Mohr stress);

// The direction of the last few elements of a tip's crack, each of which is `size` across.
Vec tip_course(const Cracks *cracks, const Tip *tip, double size);
