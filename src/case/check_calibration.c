// Checks the block `calibrate`, and brings each curve to displacement and force in the case's
// units.
#include "curve_file.h"
#include "schema.h"

#define AT(...) PATH("calibrate", "data", data->name, __VA_ARGS__)

// Of a bar, at its narrowest.
static double section_area(const Case *spec)
{
    const Specimen *bar = &spec->specimen;
    double width = bar->notch_width > 0 ? bar->notch_width : bar->width;
    return !is_bar(bar)    ? NAN
           : is_round(bar) ? PI * width * width / 4
                           : width * case_thickness(spec);
}

static bool read_data(Case *spec, CaseData *data, Units *units, bool engineering, Error *error)
{
    Measure measures[2] = {
        {engineering ? data->strain : data->displacement, data->units[0],
         engineering ? PURE_NUMBER : LENGTH},
        {engineering ? data->stress : data->force, data->units[1], engineering ? STRESS : FORCE}};
    if ((data->points.count > 0) == (data->file != NULL))
        return fail_case(spec, error, AT("file"), "give either 'file' or 'points'");
    if (!data->file && data->points.width != 2)
        return fail_case(spec, error, AT("points"), "a row holds a displacement and a force");
    Error cause;
    for (int k = 0; k < 2; k++) {
        double factor = 1;
        if (measures[k].unit &&
            !units_factor(units, measures[k].unit, measures[k].dimension, &factor, &cause))
            return fail_case(spec, error, AT("units"), "%s", cause.text);
        for (int row = 0; row < data->points.count; row++)
            data->points.values[2 * row + k] *= factor;
    }
    return !data->file ||
           measures_read(data->file, units, measures, &spec->pool, &data->points, error);
}

static bool convert_engineering(const Case *spec, CaseData *data, Error *error)
{
    double area = isnan(data->area) ? section_area(spec) : data->area;
    if (isnan(data->area) && data->settings.count > 0)
        return fail_case(spec, error, AT("area"),
                         "a curve with a specimen of its own needs its area, for a stress");
    if (isnan(area) || isnan(data->gauge_length))
        return fail_case(spec, error, AT("gauge_length"),
                         "an engineering strain and stress need a bar and its gauge_length");
    for (double *point = data->points.values;
         point < data->points.values + 2 * (size_t)data->points.count; point += 2) {
        point[0] *= data->gauge_length;
        point[1] *= area;
    }
    return true;
}

// The points take the place of all that led to them, so that the written case stands alone.
static bool check_data(Case *spec, CaseData *data, Units *units, Error *error)
{
    bool engineering = data->engineering || data->strain || data->stress;
    if (engineering && (data->displacement || data->force))
        return fail_case(spec, error, AT("strain"),
                         "give a displacement and a force, or a strain and a stress");
    if (!read_data(spec, data, units, engineering, error) ||
        (engineering && !convert_engineering(spec, data, error)))
        return false;
    data->file = data->displacement = data->force = data->strain = data->stress = data->units[0] =
        data->units[1] = NULL;
    data->engineering = false;
    if (data->gauge_length > 0 &&
        (!is_bar(&spec->specimen) ||
         (data->settings.count == 0 && data->gauge_length > spec->specimen.length)))
        return fail_case(spec, error, AT("gauge_length"),
                         "this needs a round_bar or a flat_bar that is at least as long");
    for (const double *point = data->points.values;
         point < data->points.values + 2 * (size_t)data->points.count; point += 2)
        if (is_fitted(data, point[0]) && point[1] > 0)
            return true;
    return fail_case(spec, error, AT("from"),
                     "no point with a force above zero is left to fit; forces count as positive "
                     "along the motion");
}

bool check_calibration(Case *spec, Units *units, Error *error)
{
    CaseCalibration *calibration = &spec->calibration;
    bool softens = false;
    for (const CaseMaterial *material = spec->materials.items;
         material < spec->materials.items + spec->materials.count; material++) {
        softens = softens || material->kernel.parts & ANY_DAMAGE;
        if (calibration->sets_critical && material->kernel.parts & ANY_DAMAGE &&
            material->kernel.parts & PART_PRINCIPAL)
            return fail_case(spec, error, PATH("calibrate", "set_critical"),
                             "this sets a critical damage, but '%.60s' fails by a principal value; "
                             "list its failure.critical among the parameters instead",
                             material->name);
    }
    if (calibration->sets_critical && !softens)
        return fail_case(spec, error, PATH("calibrate", "set_critical"),
                         "no material has a damage law");
    if (calibration->parameters.count > MAX_PARAMETERS)
        return fail_case(spec, error, PATH("calibrate", "parameters"), "there may be at most %d",
                         MAX_PARAMETERS);
    for (int k = 0; k < calibration->data.count; k++)
        if (!check_data(spec, &calibration->data.items[k], units, error))
            return false;
    return true;
}
