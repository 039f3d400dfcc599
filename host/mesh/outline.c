#include "outline.h"

#include "../../kernels/real.h"

// A shoulder that would be steeper than this, in radians, goes on as a cone. Its rows of elements
// are level, and the corner that this adds bears no stress.
#define STEEPEST_SHOULDER 1.05

static Notch notch_of(double root, double outer, double radius, double steepest)
{
    Notch notch = {root, outer, radius, acos(fmax(1 - (outer - root) / radius, 0))};
    notch.reach = radius * sin(notch.angle);
    if (steepest < notch.angle) {
        notch.angle = steepest;
        notch.reach =
            radius * sin(steepest) + (outer - root - radius * (1 - cos(steepest))) / tan(steepest);
    }
    return notch;
}

Notch bar_notch(const Specimen *bar, bool flanks)
{
    if (!(bar->notch_radius > 0))
        return (Notch){bar->width / 2, bar->width / 2};
    return notch_of(bar->notch_width / 2, bar->width / 2, bar->notch_radius,
                    flanks && bar->notch_angle > 0 ? PI / 360 * (180 - bar->notch_angle) : PI);
}

double notch_width_at(const Notch *notch, double y)
{
    double tangent = notch->radius * sin(notch->angle);
    if (y >= notch->reach)
        return notch->outer;
    if (y > tangent)
        return notch->outer - (notch->reach - y) * tan(notch->angle);
    return notch->root + notch->radius - sqrt(notch->radius * notch->radius - y * y);
}

double notch_height_at(const Notch *notch, double x)
{
    double depth = fmax(x - notch->root, 0);
    if (depth > notch->radius * (1 - cos(notch->angle)))
        return notch->reach - (notch->outer - x) / tan(notch->angle);
    return sqrt(depth * (2 * notch->radius - depth));
}

double notch_reach(const Specimen *specimen)
{
    return specimen->hole_diameter > 0 ? specimen->hole_diameter / 2
                                       : bar_notch(specimen, true).reach;
}

static Notch shoulder_of(const Specimen *bar)
{
    return notch_of(bar->width / 2, bar->grip_width / 2, bar->shoulder_radius, STEEPEST_SHOULDER);
}

double shoulder_length(const Specimen *specimen)
{
    return shoulder_of(specimen).reach;
}

double shoulder_width_at(const Specimen *bar, double distance)
{
    const Notch shoulder = shoulder_of(bar);
    return notch_width_at(&shoulder, fmax(distance, 0));
}
