// Checks the block `calibrate`, and brings each curve to displacement and force in the case's
// units.
#include "curve_file.h"
#include "schema.h"

#define AT(...) PATH("calibrate", "data", data->name, __VA_ARGS__)

// As an engineering strain. Only superplastic metals go further.
#define LARGEST_LIKELY_ELONGATION 1.5

// Of a bar, at its narrowest.
static double section_area(const Case *spec)
{
    const Specimen *bar = &spec->specimen;
    double width = bar->notch_width > 0 ? bar->notch_width : bar->width;
    return !is_bar(bar)    ? NAN
           : is_round(bar) ? PI * width * width / 4
                           : width * case_thickness(spec);
}

static bool read_file(Case *spec, CaseData *data, const Measure measures[2], Units *units,
                      Error *error)
{
    char key[64];
    (void)snprintf(key, sizeof key, "calibrate.data.%.20s", data->name);
    const CaseTable *table = table_read(
        spec, &(TableRequest){key, data->source.file, data->source.sheet, measures}, units, error);
    if (!table)
        return false;
    data->points = table->rows;
    if (measures->quantity == NAMES_STRAIN &&
        (has_any_of(table->columns[0].heading, "true plastic") ||
         has_any_of(table->columns[1].heading, "true")))
        warn(spec->warnings,
             "%s: the file's header speaks of true or plastic values, but they are taken as "
             "engineering strain and stress",
             key);
    return true;
}

static bool read_data(Case *spec, CaseData *data, Units *units, bool engineering, Error *error)
{
    const TableFile *source = &data->source;
    const Measure forces[2] = {
        {NAMES_DISPLACEMENT, "displacement", data->displacement, source->units[0]},
        {NAMES_FORCE, "force", data->force, source->units[1]}};
    const Measure stresses[2] = {
        {NAMES_STRAIN, "strain", source->strain, source->units[0], "eng nom", "true pl"},
        {NAMES_STRESS, "stress", source->stress, source->units[1], "eng nom", "true"}};
    const Measure *measures = engineering ? stresses : forces;
    if ((data->points.count > 0) == (source->file != NULL))
        return fail_case(spec, error, AT("file"),
                         "give either 'file' or 'points', or a fracture_displacement alone");
    if (!source->file && data->points.width != 2)
        return fail_case(spec, error, AT("points"), "a row holds a displacement and a force");
    Error cause;
    for (int k = 0; k < 2; k++) {
        double factor = 1;
        if (measures[k].unit && !units_factor(units, measures[k].unit,
                                              dimension_of(measures[k].quantity), &factor, &cause))
            return fail_case(spec, error, AT("units"), "%s", cause.text);
        for (int row = 0; row < data->points.count; row++)
            data->points.values[2 * row + k] *= factor;
    }
    return !source->file || read_file(spec, data, measures, units, error);
}

static bool has_fitted_force(const CaseData *data)
{
    for (const double *point = data->points.values;
         point < data->points.values + 2 * (size_t)data->points.count; point += 2)
        if (is_fitted(data, point[0]) && point[1] > 0)
            return true;
    return false;
}

// A machine gives compression as negative, and then only its noise is above zero. Its displacement
// may then fall from any value, so that goes by where the largest force is.
static void turn_signs(CaseData *data)
{
    double *first = data->points.values;
    double *end = first + 2 * (size_t)data->points.count;
    const double *peak = first;
    for (const double *point = first; point < end; point += 2)
        peak = fabs(point[1]) > fabs(peak[1]) ? point : peak;
    bool starts_unloaded = fabs(first[1]) < 0.2 * fabs(peak[1]);
    bool falls = starts_unloaded ? peak[0] < first[0] : peak[0] < 0;
    data->was_negative = peak[1] < 0;
    for (double *point = first; point < end; point += 2) {
        point[0] = falls ? 0 - point[0] : point[0];
        point[1] = data->was_negative ? 0 - point[1] : point[1];
    }
}

// With a specimen of its own, or a mesh from a file, a curve waits for the model to give its gauge
// and its area.
static bool convert_engineering(const Case *spec, CaseData *data, Error *error)
{
    bool own = data->settings.count > 0;
    double area = !isnan(data->area) ? data->area : own ? NAN : section_area(spec);
    double strain = 0;
    for (int row = 0; row < data->points.count; row++)
        strain = fmax(strain, data->points.values[2 * (size_t)row]);
    if (strain > LARGEST_LIKELY_ELONGATION)
        warn(spec->warnings,
             "calibrate.data.%s: the strain goes up to %g, which is %g %%; if the strains are in "
             "percent, give 'units' or write %% in the header",
             data->name, strain, 100 * strain);
    if (isnan(data->gauge_length) && !(spec->gauge_length > 0) && !own)
        return fail_case(spec, error, AT("gauge_length"),
                         "an engineering strain and stress need a gauge_length");
    double gauge = isnan(data->gauge_length) ? spec->gauge_length : data->gauge_length;
    if (fmax(data->from, data->to) > strain * gauge && fmax(data->from, data->to) < strain)
        warn(spec->warnings,
             "calibrate.data.%s: 'from' and 'to' are elongations and not strains; multiply a "
             "strain by the gauge length",
             data->name);
    data->engineering = isnan(area) || isnan(data->gauge_length);
    data->nominal_area = data->engineering ? 1 : area;
    for (double *point = data->points.values;
         !data->engineering && point < data->points.values + 2 * (size_t)data->points.count;
         point += 2) {
        point[0] *= data->gauge_length;
        point[1] *= area;
    }
    return true;
}

// The points take the place of all that led to them, so that the written case stands alone.
static bool check_data(Case *spec, CaseData *data, Units *units, Error *error)
{
    bool engineering = data->engineering || data->source.strain || data->source.stress;
    if (engineering &&
        (data->displacement || data->force || data->extensometer || data->of_whole_specimen))
        return fail_case(spec, error, AT("strain"),
                         "give a displacement and a force, or a strain and a stress");
    if ((data->gauge_length > 0) + (data->extensometer != NULL) + data->of_whole_specimen > 1)
        return fail_case(spec, error, PATH("calibrate", "data", data->name),
                         "give only one of gauge_length, extensometer and whole_specimen");
    if (data->fracture_displacement > 0 && data->points.count == 0 && !data->source.file &&
        !engineering)
        return true;
    if (!read_data(spec, data, units, engineering, error))
        return false;
    turn_signs(data);
    if (engineering && !convert_engineering(spec, data, error))
        return false;
    data->source = (TableFile){0};
    data->displacement = data->force = NULL;
    return data->engineering || has_fitted_force(data) ||
           fail_case(spec, error, AT(isnan(data->from) && isnan(data->to) ? "file" : "from"),
                     "no point with a force above zero is left to fit");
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
    if (calibration->parameters.count == 0 && !calibration->sets_critical)
        return fail_case(spec, error, PATH("calibrate"), "the key 'parameters' is missing");
    bool fits = false;
    for (int k = 0; k < calibration->data.count; k++) {
        if (!check_data(spec, &calibration->data.items[k], units, error))
            return false;
        fits = fits || !calibration->data.items[k].is_held_out;
    }
    return fits || fail_case(spec, error, PATH("calibrate", "data"),
                             "every curve is held out, so none is left to fit");
}
