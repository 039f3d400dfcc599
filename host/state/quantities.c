#include "quantities.h"

#include "../../kernels/hencky.h"
#include "../../kernels/job/record.h"

const char *quantity_name(int quantity)
{
    static const char *const NAMES[OUT_COUNT] = {
        "stress_xx",      "stress_yy", "stress_zz",       "stress_xy",   "stress_yz",
        "stress_zx",      "mises",     "mean_stress",     "triaxiality", "lode",
        "plastic_strain", "damage",    "nonlocal_damage", "phase_field", "temperature_rise",
        "thickness",      "status"};
    return NAMES[quantity];
}

bool quantity_applies(int quantity, int geometry)
{
    if (quantity == OUT_THICKNESS)
        return geometry == PLANE_STRESS;
    return geometry == SOLID || (quantity != OUT_STRESS + YZ && quantity != OUT_STRESS + ZX);
}

void point_quantities(const Material *material, bool finite, const Point *point,
                      double values[OUT_COUNT])
{
    Sym stress = point_stress(material, point);
    if (finite)
        stress = sym_scale(inverse_elastic_volume(point->strain), stress);
    for (int k = 0; k < COMPONENTS; k++)
        values[OUT_STRESS + k] = stress.c[k];
    values[OUT_MISES] = von_mises_of(stress);
    values[OUT_MEAN_STRESS] = trace(stress) / 3;
    bool sheared = values[OUT_MISES] > 1e-12 * fabs(values[OUT_MEAN_STRESS]);
    values[OUT_TRIAXIALITY] = sheared ? values[OUT_MEAN_STRESS] / values[OUT_MISES] : 0;
    values[OUT_LODE] = sheared ? lode_parameter(stress) : 0;
    values[OUT_PLASTIC_STRAIN] = point->plastic_strain;
    values[OUT_DAMAGE] = point->damage;
    values[OUT_NONLOCAL_DAMAGE] = material->has_phase_field ? 0 : point->nonlocal;
    values[OUT_PHASE_FIELD] = material->has_phase_field ? point->nonlocal : 0;
    values[OUT_TEMPERATURE_RISE] = material->solid.heating * point->plastic_energy;
    values[OUT_THICKNESS] = 0;
    values[OUT_STATUS] = point->weakened ? ELEMENT_WEAKENED : ELEMENT_ACTIVE;
}

void record_quantities(const Job *job, int element, const double *record, size_t stride,
                       double values[OUT_COUNT])
{
    double tile[HOURGLASS * TILE];
    for (int k = 0; k < HOURGLASS; k++)
        tile[column(k)] = record[stride * (size_t)k];
    const Material *material = &job->materials[job->tile_material[element / TILE]];
    Point point = load_point(tile, material, material->law);
    if (!bears_load(tile))
        point.strain = sym_zero();
    point_quantities(material, job->finite, &point, values);
    values[OUT_THICKNESS] = job->thickness * tile[column(STRETCH)];
    if (material->cut)
        values[OUT_STATUS] = SHOWN_AS_CUT;
    if (!bears_load(tile))
        values[OUT_STATUS] = ELEMENT_DELETED;
}
