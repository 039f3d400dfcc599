// What a checked case says of its loading, over all of its steps.
#include "case.h"

CaseBoundary released_boundary(const char *name)
{
    CaseBoundary boundary = {
        .name = name, .pressure = NAN, .temperature = NAN, .block = "boundaries"};
    for (int i = 0; i < 3; i++) {
        boundary.displacement[i] = boundary.velocity[i] = boundary.traction[i] = NAN;
        boundary.force[i] = boundary.rotation[i] = boundary.angular_velocity[i] = NAN;
        boundary.about[i] = NAN;
    }
    boundary.amplitude = -1;
    return boundary;
}

Path path_to(const CaseBoundary *boundary, const char *key)
{
    if (boundary->step)
        return (Path){{"steps", boundary->step, boundary->block, boundary->name, key}};
    return (Path){{boundary->block, boundary->name, key}};
}

const CaseBoundary *case_any_condition(const Case *spec, int index)
{
    if (index < case_condition_count(spec))
        return case_condition(spec, index);
    index -= case_condition_count(spec);
    for (int k = 0; k < spec->steps.count; k++) {
        const CaseStep *step = &spec->steps.items[k];
        if (index < step->boundaries.count)
            return &step->boundaries.items[index];
        index -= step->boundaries.count;
        if (index < step->contacts.count)
            return &step->contacts.items[index].motion;
        index -= step->contacts.count;
    }
    return NULL;
}

bool has_automatic_duration(const Case *spec)
{
    for (int k = 0; k < spec->steps.count; k++)
        if (isnan(spec->steps.items[k].duration))
            return true;
    return spec->steps.count == 0 && isnan(spec->duration);
}

bool has_real_duration(const Case *spec)
{
    return spec->real_duration > 0 ||
           (spec->steps.count > 0 && spec->steps.items->real_duration > 0);
}

bool case_has_striker(const Case *spec)
{
    for (int k = 0; k < spec->contacts.count; k++)
        if (spec->contacts.items[k].mass > 0)
            return true;
    return false;
}

bool case_has_parts(const Case *spec, int parts)
{
    for (int k = 0; k < spec->materials.count; k++)
        if (spec->materials.items[k].kernel.parts & parts)
            return true;
    return false;
}

bool case_has_rigid_parts(const Case *spec)
{
    for (int k = 0; k < spec->materials.count; k++)
        if (spec->materials.items[k].rigid)
            return true;
    return false;
}

// A drawing's wire meets one die at a time, and the one pass is the faster.
bool case_has_constraints(const Case *spec)
{
    if (spec->drawing.present)
        return false;
    return spec->contacts.count > 0 || spec->ties.count > 0 || case_has_rigid_parts(spec);
}

bool has_automatic_rate(const Case *spec)
{
    return spec->drawing.present ? isnan(spec->drawing.speed) && isnan(spec->duration)
                                 : has_automatic_duration(spec);
}
