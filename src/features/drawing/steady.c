#include "steady.h"

#include "../../../host/state/quantities.h"

// The peak triaxiality is sought where the axis flows at this share of its fastest, or more.
#define FLOWING 0.1

static void read_element(const Job *job, int element, double values[OUT_COUNT])
{
    element_quantities(job, element, values);
    const Material *material = element_material(job, element);
    if (material->parts & (PART_NONLOCAL | PART_PHASE_FIELD))
        values[OUT_DAMAGE] = values[OUT_NONLOCAL_DAMAGE] + values[OUT_PHASE_FIELD];
}

static double flow_at(const Wire *wire, const Job *job, int row)
{
    return element_value(job, wire_element(wire, wire->ray[0], row + 1), PLASTIC_STRAIN, 0) -
           element_value(job, wire_element(wire, wire->ray[0], row - 1), PLASTIC_STRAIN, 0);
}

static void sample_triaxiality(Steady *steady, const Wire *wire, const Job *job, Span span)
{
    double fastest = 0;
    for (int row = span.upstream + 1; row < span.settled; row++)
        fastest = fmax(fastest, flow_at(wire, job, row));
    double peak = -INFINITY;
    double weighted = 0;
    double total = 0;
    for (int row = span.upstream + 1; row < span.settled; row++) {
        double values[OUT_COUNT];
        double flow = flow_at(wire, job, row);
        if (flow < FLOWING * fastest)
            continue;
        read_element(job, wire_element(wire, wire->ray[0], row), values);
        peak = fmax(peak, values[OUT_TRIAXIALITY]);
        weighted += flow * values[OUT_TRIAXIALITY];
        total += flow;
    }
    steady->axis[AXIS_TRIAXIALITY] += total > 0 ? peak : 0;
    steady->axis[AXIS_MEAN_TRIAXIALITY] += total > 0 ? weighted / total : 0;
}

// Letting go of the wire takes the mean of the axial stress away, elastically.
static void sample_section(Steady *steady, const Wire *wire, const Job *job, int row)
{
    double force = 0;
    double area = 0;
    double inner = 0;
    for (int k = 0; k < wire->ray_count; k++) {
        int element = wire_element(wire, wire->ray[k], row);
        double v[OUT_COUNT];
        read_element(job, element, v);
        double radius = element_radius(job, element);
        const double values[PROFILE_VALUES] = {radius,
                                               v[OUT_PLASTIC_STRAIN],
                                               v[OUT_DAMAGE],
                                               v[OUT_STRESS + YY],
                                               v[OUT_STRESS + XX],
                                               v[OUT_STRESS + ZZ]};
        for (int i = 0; i < PROFILE_VALUES; i++)
            steady->profile[PROFILE_VALUES * k + i] += values[i];
        double outer =
            k + 1 < wire->ray_count
                ? (radius + element_radius(job, wire_element(wire, wire->ray[k + 1], row))) / 2
                : 2 * radius - inner;
        double ring = (outer - inner) * (job->geometry == PLANE_STRAIN ? 1 : outer + inner);
        force += ring * v[OUT_STRESS + YY];
        area += ring;
        inner = outer;
    }
    for (int k = 0; k < wire->ray_count; k++)
        steady->profile[PROFILE_VALUES * k + PROFILE_AXIAL] -= force / area;
}

void steady_sample(Steady *steady, const Wire *wire, const Job *job, Span span, double time)
{
    double values[OUT_COUNT];
    read_element(job, wire_element(wire, wire->ray[0], span.settled), values);
    steady->last_time = time;
    steady->last_strain = values[OUT_PLASTIC_STRAIN];
    if (steady->samples++ == 0) {
        steady->first_time = time;
        steady->first_strain = steady->last_strain;
    }
    steady->axis[AXIS_DAMAGE] += values[OUT_DAMAGE];
    steady->axis[AXIS_PLASTIC_STRAIN] += values[OUT_PLASTIC_STRAIN];
    sample_triaxiality(steady, wire, job, span);
    sample_section(steady, wire, job, span.settled);
}

bool steady_profile(const Steady *steady, const Wire *wire, int pass, Series *series)
{
    static const char *const NAMES[] = {"radius",
                                        "plastic_strain",
                                        "damage",
                                        "residual_stress",
                                        "residual_radial_stress",
                                        "residual_hoop_stress",
                                        "pass"};
    while (series->column_count < COUNT_OF(NAMES))
        if (!series_add_column(series, NULL, NAMES[series->column_count]))
            return false;
    for (int k = 0; steady->samples > 0 && k < wire->ray_count; k++) {
        double *row = series_add_row(series);
        if (!row)
            return false;
        for (int i = 0; i < PROFILE_VALUES; i++)
            row[i] = steady->profile[PROFILE_VALUES * k + i] / steady->samples;
        row[PROFILE_VALUES] = pass + 1;
    }
    return true;
}
