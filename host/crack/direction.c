#include "direction.h"

#include <math.h>

// In sizes of an element: how much of a crack gives its course, and the least that can.
#define COURSE_LENGTH 3.0
#define SHORTEST_COURSE 0.3

Vec principal_line(Mohr stress)
{
    double angle = atan2(stress.arm.y, stress.arm.x) / 2;
    return (Vec){-sin(angle), cos(angle)};
}

// Ahead of a fast or a cohesive crack, the stress along it is as large as that across it, so the
// principal axes may point anywhere. Erdogan and Sih's criterion of the greatest hoop stress does
// not depend on that stress. With the opening stress s for K_I and the shear t for K_II,
//
//   tan(angle / 2) = -2 t / (s + sqrt(s^2 + 8 t^2)),
//
// which is 70.5 degrees in pure shear, and never more.
Vec kinked_course(Vec course, Mohr stress)
{
    Vec doubled = {course.x * course.x - course.y * course.y, 2 * course.x * course.y};
    double opening = fmax(stress.centre - vec_dot(doubled, stress.arm), 0);
    double shear = vec_cross(doubled, stress.arm);
    double angle = -2 * atan2(2 * shear, opening + sqrt(opening * opening + 8 * shear * shear));
    return vec_add(vec_add((Vec){0, 0}, cos(angle), course), sin(angle), vec_left(course));
}

// Follows the cuts back from the tip, each to the one that ends where it starts.
Vec tip_course(const Cracks *cracks, const Tip *tip, double size)
{
    Vec from = tip->at;
    double left = COURSE_LENGTH * size;
    for (int k = cracks->cut_count - 1; k >= 0 && left > 0; k--) {
        const Cut *cut = &cracks->cuts[k];
        for (int end = 0; end < 2 && cut->crack == tip->crack; end++) {
            if (vec_length(vec_between(cut->ends[end], from)) > 1e-6 * size)
                continue;
            Vec back = vec_between(from, cut->ends[1 - end]);
            from = vec_add(from, fmin(left / vec_length(back), 1), back);
            left -= vec_length(back);
            break;
        }
    }
    Vec chord = vec_between(from, tip->at);
    return vec_length(chord) > SHORTEST_COURSE * size ? vec_unit(chord) : tip->heading;
}
