#include "paths.h"

#include "driver.h"

// Of strain. A short path takes finer ones.
#define PATH_SUBSTEP 1e-5
#define LOCUS_SUBSTEP 1e-4

static bool name_columns(Series *series, const char *const *names, Error *error)
{
    for (; *names; names++)
        if (!series_add_column(series, NULL, *names))
            return fail_memory(error);
    return true;
}

static bool add_row(Series *series, const double *values, Error *error)
{
    double *row = series_add_row(series);
    for (int k = 0; row && k < series->column_count; k++)
        row[k] = values[k];
    return row || fail_memory(error);
}

static bool record(const Driver *driver, Series *series, Error *error)
{
    double v[OUT_COUNT];
    driver_quantities(driver, v);
    const double row[] = {
        driver->strain.c[YY],
        v[OUT_STRESS + YY],
        v[OUT_MISES],
        v[OUT_MEAN_STRESS],
        v[OUT_TRIAXIALITY],
        v[OUT_PLASTIC_STRAIN],
        v[OUT_DAMAGE],
        v[OUT_PHASE_FIELD],
        v[OUT_LODE],
        v[OUT_EQUIVALENT_PLASTIC_STRAIN],
        v[OUT_TEMPERATURE_RISE],
        v[driver->material.parts & PART_INDICATOR ? OUT_FRACTURE_INDICATOR : OUT_TEMPERATURE],
        v[OUT_TEMPERATURE]};
    return add_row(series, row, error);
}

static Driver start(const Case *spec, double substep)
{
    Driver driver =
        driver_start(&spec->materials.items[spec->point.material_index].kernel, substep);
    driver.strain_rate = spec->point.present ? spec->point.strain_rate : 0;
    return driver;
}

typedef struct {
    Control control;
    double amount;
} Leg;

// The way from the row before, or from no strain, to a row of the path.
static Leg leg_to(const CasePoint *point, int index)
{
    const Rows *rows = point->path == POINT_TABLE ? &point->points : &point->strain;
    const double *row = rows->values + (size_t)index * (size_t)rows->width;
    Sym change = sym_zero();
    for (int k = 0; k < rows->width; k++)
        change.c[k] = row[k] - (index > 0 ? row[k - rows->width] : 0);
    if (rows->width >= 3) {
        double length = sqrt(contract(change, change));
        return (Leg){{.along = sym_scale(length > 0 ? 1 / length : 0, change)}, length};
    }
    double triaxiality = rows->width == 2                   ? row[1]
                         : point->path == POINT_TRIAXIALITY ? point->triaxiality
                                                            : 1.0 / 3;
    Sym direction = point->path == POINT_SHEAR
                        ? stress_direction(0, 0)
                        : stress_direction(triaxiality, isnan(point->lode) ? 1 : point->lode);
    return (Leg){axial_control(direction), change.c[0]};
}

static bool fail_to_follow(const Driver *driver, Error *error)
{
    return fail(
        error, STATUS_FAILED,
        "at a plastic strain of %g and a damage of %g, no state of the material follows the path",
        driver->point.plastic_strain, acting_damage(driver->material.parts, &driver->point));
}

bool point_history(const Case *spec, Series *series, Error *error)
{
    const CasePoint *point = &spec->point;
    int legs = (point->path == POINT_TABLE ? point->points : point->strain).count;
    double length = 0;
    for (int index = 0; index < legs; index++)
        length += fabs(leg_to(point, index).amount);
    if (!(length > 0 && length <= LONGEST_POINT_PATH))
        return fail_case(spec, error, PATH("point"),
                         "the path's length in strain must be above 0 and at most %g, not %g",
                         LONGEST_POINT_PATH, length);
    Driver driver = start(spec, fmin(PATH_SUBSTEP, length / 20000));
    const char *last = driver.material.parts & PART_HEATING ? "temperature" : NULL;
    bool ok =
        name_columns(series,
                     PATH("strain", "stress", "mises", "mean_stress", "triaxiality",
                          "plastic_strain", "damage", "phase_field", "lode",
                          "equivalent_plastic_strain", "temperature_rise",
                          driver.material.parts & PART_INDICATOR ? "fracture_indicator" : last,
                          driver.material.parts & PART_INDICATOR ? last : NULL),
                     error) &&
        record(&driver, series, error);
    for (int index = 0; ok && index < legs; index++) {
        Leg leg = leg_to(point, index);
        int steps = (int)fmax(round(point->steps * fabs(leg.amount) / length), 1);
        for (int step = 0; ok && step < steps; step++)
            ok = (driver_move(&driver, &leg.control, leg.amount / steps) ||
                  fail_to_follow(&driver, error)) &&
                 record(&driver, series, error);
    }
    return ok;
}

// Without a `failure` block, a point has failed when the criterion that is its damage has reached
// 1, or it has lost nearly all of its strength.
static bool has_failed(const Driver *driver)
{
    const Material *material = &driver->material;
    bool unjudged = isinf(material->critical_damage) && !(material->parts & PART_PRINCIPAL);
    return driver->failed ||
           (unjudged && material->parts & PART_CRITERION && driver->point.damage >= 1) ||
           point_continuity(material, material->parts, &driver->point) <=
               1.001 * RESIDUAL_INTEGRITY;
}

static bool add_locus_row(const Case *spec, double triaxiality, double lode, Series *series,
                          Error *error)
{
    Driver driver = start(spec, LOCUS_SUBSTEP);
    Control control = equivalent_control(stress_direction(triaxiality, lode));
    for (long step = 0;
         !has_failed(&driver) && (double)step * LOCUS_SUBSTEP < spec->point.locus_strain; step++)
        if (!driver_move(&driver, &control, LOCUS_SUBSTEP))
            return fail_to_follow(&driver, error);
    double scale = has_failed(&driver) ? 1 : NAN;
    const double row[] = {triaxiality, lode, scale * driver.point.equivalent_plastic_strain,
                          scale * driver.point.plastic_strain};
    return add_row(series, row, error);
}

bool point_locus(const Case *spec, Series *series, Error *error)
{
    const CasePoint *point = &spec->point;
    const CaseMaterial *material = &spec->materials.items[point->material_index];
    if (!(material->kernel.parts & (ANY_DAMAGE | PART_PRINCIPAL)))
        return fail_case(
            spec, error, PATH("materials", material->name),
            "this material never fails, so it has no locus; add a damage law or a fracture block");
    bool ok = name_columns(series, PATH("triaxiality", "lode", "failure_strain", "plastic_strain"),
                           error);
    for (int j = 0; j < point->locus_lodes.count; j++)
        for (int i = 0; ok && i < point->locus_triaxialities.count; i++)
            ok = add_locus_row(spec, point->locus_triaxialities.values[i],
                               point->locus_lodes.values[j], series, error);
    return ok;
}
