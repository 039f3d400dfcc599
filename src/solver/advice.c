// Warnings about input that is legal but probably not what was meant.
#include "../../host/mesh/geometry.h"
#include "model.h"

// In m/s. Rubber is near the first, and diamond near the second.
#define SLOWEST_WAVE 20.0
#define FASTEST_WAVE 20000.0

static void advise_on_units(Model *model, const CaseMaterial *material)
{
    int system = model->spec->units;
    double speed =
        sqrt(material->young_modulus / material->density) / (system == UNITS_MM ? 1000 : 1);
    if (speed < SLOWEST_WAVE || speed > FASTEST_WAVE)
        warn(&model->warnings,
             "the wave speed of '%.60s' is %.3g m/s, unlike any solid's; check the units: a bare "
             "density is in %s and a bare modulus in %s",
             material->name, speed, unit_name(system, DENSITY), unit_name(system, STRESS));
}

void advise_on_input(Model *model)
{
    for (int index = 0; index < model->spec->materials.count; index++)
        advise_on_units(model, &model->spec->materials.items[index]);
    if (model->mesh.flipped_elements > 0)
        warn(&model->warnings, "%d of the mesh's elements were inside out, and have been turned",
             model->mesh.flipped_elements);
}
