#include "steady.h"

#include <string.h>

#include "../../../host/state/areas.h"
#include "../../../host/state/quantities.h"

// The peak triaxiality is sought where the axis flows at this share of its fastest, or more.
#define FLOWING 0.1
// The pressure's bins reach beyond each end of the die by this share of its length.
#define BIN_MARGIN 0.125
// The residual stress at the surface is the mean over this share of the radius.
#define SKIN_DEPTH 0.05

bool steady_allocate(Steady *steady, const Wire *wire, Pool *pool)
{
    steady->profile = pool_allocate(pool, (size_t)wire->ray_count, sizeof *steady->profile);
    steady->exit_rises = POOL_ARRAY(pool, wire->ray_count, double);
    return steady->profile && steady->exit_rises;
}

void steady_clear(Steady *steady, const Wire *wire)
{
    *steady = (Steady){.profile = steady->profile, .exit_rises = steady->exit_rises};
    memset(steady->profile, 0, sizeof *steady->profile * (size_t)wire->ray_count);
    memset(steady->exit_rises, 0, sizeof(double) * (size_t)wire->ray_count);
}

static void follow(Steady *steady, TrendId which, double value)
{
    Trend *trend = &steady->trends[which];
    double time = steady->last_time - steady->first_time;
    trend->count++;
    trend->time += time;
    trend->time_squared += time * time;
    trend->value += value;
    trend->value_squared += value * value;
    trend->product += time * value;
}

double steady_drift(const Steady *steady, TrendId which)
{
    const Trend *t = &steady->trends[which];
    return t->count < 2 ? 0
                        : (t->count * t->product - t->time * t->value) /
                              (t->count * t->time_squared - square(t->time)) *
                              (steady->last_time - steady->first_time);
}

// A line that moves by d over n even samples has the variance d^2 / 12, and d has 12 / n of the
// scatter's.
double drift_error(const Steady *steady, TrendId which)
{
    const Trend *t = &steady->trends[which];
    double variance = t->value_squared / t->count - square(trend_mean(t));
    return sqrt(fmax(12 * variance - square(steady_drift(steady, which)), 0) / t->count);
}

void read_element(const Job *job, int element, double *values)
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

// Each element counts for the surface by how much of it lies in the skin.
static void sample_section(Steady *steady, const Wire *wire, const Section *section, int row)
{
    const Job *job = &wire->simulation->job;
    const Material *material = wire_kernel(wire);
    double radius = wire->simulation->model->spec->specimen.width / 2;
    double inner = 0;
    double skin = 0;
    double skin_stress = 0;
    for (int k = 0; k < wire->ray_count; k++) {
        const Point *point = &section->points[wire->ray[k]];
        Sym stress =
            true_stress(material, point_stress(material, material->parts, point), point->strain);
        const double values[PROFILE_VALUES] = {
            element_radius(job, wire_element(wire, wire->ray[k], row)),
            point->plastic_strain,
            acting_damage(material->parts, point),
            stress.c[YY],
            stress.c[XX],
            stress.c[ZZ]};
        for (int i = 0; i < PROFILE_VALUES; i++)
            steady->profile[k][i] += values[i];
        double outer = 2 * wire->radii[wire->ray[k]] - inner;
        double weight = fmax(outer - fmax(inner, (1 - SKIN_DEPTH) * radius),
                             k == wire->ray_count - 1 ? 1e-9 * radius : 0);
        skin_stress += weight * values[PROFILE_AXIAL];
        skin += weight;
        inner = outer;
    }
    follow(steady, TREND_RESIDUAL_STRESS, skin_stress / skin);
    double flow = 0;
    for (int fibre = 0; fibre < wire->fibre_count; fibre++)
        flow += wire->shares[fibre] * flow_stress_of(material, &section->points[fibre]);
    follow(steady, TREND_FLOW_STRESS, flow);
    follow(steady, TREND_MEAN_RISE, section_rise(section, wire));
}

// The surface has its nodes' temperature, with what its element has yet to pass on to them.
static void sample_exit(Steady *steady, const Pass *pass, const Wire *wire)
{
    const Job *job = &wire->simulation->job;
    int row = (int)fmin(wire_row_at(wire, job, pass->exit), wire->rows - 1);
    for (int k = 0; k < wire->ray_count; k++)
        steady->exit_rises[k] +=
            element_value(job, wire_element(wire, wire->ray[k], row), TEMPERATURE_RISE, 0);
    int skin = wire_element(wire, wire->ray[wire->ray_count - 1], row);
    double rise = element_value(job, skin, TEMPERATURE_RISE, 0);
    if (wire_kernel(wire)->thermal.conductivity > 0)
        rise += field_values(job, FIELD_TEMPERATURE)[wire_node(wire, wire->skin_nodes, row)] -
                element_value(job, skin, NODAL_RISE, 0);
    follow(steady, TREND_SURFACE_RISE, rise);
}

double bin_height(const Pass *pass, int bin)
{
    return pass->entry + (pass->exit - pass->entry) *
                             ((1 + 2 * BIN_MARGIN) * (bin + 0.5) / PRESSURE_BINS - BIN_MARGIN);
}

// Shares a node's value between the two nearest bins.
static void add_to_bins(double *bins, const Pass *pass, double y, double value)
{
    double place = (y - bin_height(pass, 0)) / (bin_height(pass, 1) - bin_height(pass, 0));
    for (int bin = 0; bin < PRESSURE_BINS; bin++)
        bins[bin] += value * fmax(1 - fabs(place - bin), 0);
}

// Forces and areas are summed over the same nodes, so their ratio does not depend on how many of
// those a bin happens to have had.
static void sample_pressure(Steady *steady, const Pass *pass, const Wire *wire)
{
    const Model *model = wire->simulation->model;
    const Job *job = &wire->simulation->job;
    const Indices *faces = &mesh_find_set(&model->mesh, "surface")->faces;
    for (int k = 0; k < faces->count; k++) {
        int32_t nodes[4];
        for (int corner = mesh_face_nodes(&model->mesh, faces->items[k], nodes); corner-- > 0;)
            add_to_bins(
                steady->areas, pass,
                nodal_triple(job, job->position, model->ordering.job_node[nodes[corner]]).c[1],
                triple_length(face_corner_area(job, &model->mesh, &model->ordering, job->position,
                                               faces->items[k], corner)));
    }
    double axial = 0;
    for (const SurfaceNode *own = job->surface;
         own < job->surface + job->surface_room && own->node >= 0; own++) {
        for (const ContactPair *pair = job->pairs + own->first_pair;
             pair < job->pairs + own->end_pair; pair++) {
            add_to_bins(steady->normal_forces, pass,
                        nodal_triple(job, job->position, own->node).c[1],
                        triple_length(triple_of(pair->normal_force)));
            axial -= pair->normal_force[1];
        }
    }
    follow(steady, TREND_CONE_FORCE, axial * model->domain->symmetry.section_factor);
}

// Rows hold means over the time since the row before.
static double recorded_impulse(const History *history, const Pass *pass, int which, double time)
{
    const Series *series = &history->series;
    int column = series_find(series, which == PULL_OF_GRIP ? "front" : pass->name, "force_y");
    double impulse = 0;
    for (int row = 1; row < series->row_count; row++)
        impulse += series_row(series, row)[column] *
                   fmax(fmin(series_row(series, row)[0], time) - series_row(series, row - 1)[0], 0);
    return impulse;
}

double steady_pull(const Steady *steady, const Pass *pass, int which, const History *history)
{
    if (!history || history->series.row_count == 0)
        return (steady->last_impulse[which] - steady->first_impulse[which]) /
               (steady->last_time - steady->first_time);
    double end =
        fmin(steady->last_time, series_row(&history->series, history->series.row_count - 1)[0]);
    return (recorded_impulse(history, pass, which, end) -
            recorded_impulse(history, pass, which, steady->first_time)) /
           (end - steady->first_time);
}

// The two halves of the sampled time have the same force to 3 %, and its ends the same strain to 5
// %.
bool settled_as_released(const Steady *steady, const Pass *pass, const History *history)
{
    double first = recorded_impulse(history, pass, PULL_OF_GRIP, steady->first_time);
    double middle =
        recorded_impulse(history, pass, PULL_OF_GRIP, (steady->first_time + steady->last_time) / 2);
    double late = recorded_impulse(history, pass, PULL_OF_GRIP, steady->last_time) - middle;
    return steady->samples >= 3 && fabs(late - (middle - first)) <= 0.03 * fabs(late) &&
           fabs(steady->last_strain - steady->first_strain) <= 0.05 * steady->last_strain + 1e-3;
}

// With what has yet to go into a row, so that the number of rows does not matter. The grip is the
// first condition.
static void measure_impulses(const Simulation *simulation, const Pass *pass, double impulse[PULLS])
{
    const Job *job = &simulation->job;
    const Contacts *contacts = &simulation->model->spec->contacts;
    double pending[PULLS] = {0, 0};
    for (int m = job->conditions->first_entry; m < job->conditions->end_entry; m++)
        pending[PULL_OF_GRIP] += job->entry_sums[m].impulse[1];
    for (int k = 0; k < contacts->count; k++)
        pending[PULL_OF_DIE] +=
            contacts->items[k].motion.name == pass->name ? job->interface_sums[k].impulse[1] : 0;
    for (int k = 0; k < PULLS; k++)
        impulse[k] = recorded_impulse(&simulation->history, pass, k, INFINITY) +
                     pending[k] * simulation->domain.symmetry.section_factor;
}

static void sample_pull(Steady *steady, const Pass *pass, const Simulation *simulation)
{
    double span = simulation->clock.time - steady->last_time;
    double before = steady->last_impulse[PULL_OF_GRIP];
    steady->last_time = simulation->clock.time;
    measure_impulses(simulation, pass, steady->last_impulse);
    // A checkpoint of the first release has samples, but no impulse.
    if (steady->samples > 0 && before != 0)
        follow(steady, TREND_FORCE, (steady->last_impulse[PULL_OF_GRIP] - before) / span);
    if (steady->samples++ > 0)
        return;
    steady->first_time = steady->last_time;
    memcpy(steady->first_impulse, steady->last_impulse, sizeof steady->first_impulse);
}

bool steady_sample(Steady *steady, const Pass *pass, const Wire *wire, Span span, Section *section,
                   Error *error)
{
    const Simulation *simulation = wire->simulation;
    if (!handle_fetch(&simulation->handle,
                      ARRAYS(ARRAY_records, ARRAY_diffused, ARRAY_surface, ARRAY_pairs,
                             ARRAY_entry_sums, ARRAY_interface_sums),
                      error))
        return false;
    sample_pull(steady, pass, simulation);
    double values[OUT_COUNT];
    read_element(&simulation->job, wire_element(wire, wire->ray[0], span.settled), values);
    steady->axis[AXIS_DAMAGE] += values[OUT_DAMAGE];
    steady->axis[AXIS_PLASTIC_STRAIN] += values[OUT_PLASTIC_STRAIN];
    follow(steady, TREND_DAMAGE, values[OUT_DAMAGE]);
    follow(steady, TREND_STRAIN, values[OUT_PLASTIC_STRAIN]);
    steady->last_strain = values[OUT_PLASTIC_STRAIN];
    if (steady->samples == 1)
        steady->first_strain = steady->last_strain;
    sample_triaxiality(steady, wire, &simulation->job, span);
    section_read(section, wire, span.settled);
    section_release(section, wire, span.settled);
    sample_section(steady, wire, section, span.settled);
    sample_exit(steady, pass, wire);
    sample_pressure(steady, pass, wire);
    return true;
}

void steady_transfer(Steady *all, int count, const Wire *wire, Store *store)
{
    TRANSFER_EACH(store, "drawing/samples", all, count, samples);
    TRANSFER_EACH(store, "drawing/first_time", all, count, first_time);
    TRANSFER_EACH(store, "drawing/last_time", all, count, last_time);
    TRANSFER_EACH(store, "drawing/first_strain", all, count, first_strain);
    TRANSFER_EACH(store, "drawing/last_strain", all, count, last_strain);
    TRANSFER_EACH(store, "drawing/axis_sums", all, count, axis);
    TRANSFER_EACH(store, "drawing/normal_forces", all, count, normal_forces);
    TRANSFER_EACH(store, "drawing/areas", all, count, areas);
#define AS_TREND_TRANSFER(ID, name)                                                                \
    store_transfer(                                                                                \
        store, "drawing/trends/" #name,                                                            \
        (Held){&all->trends[TREND_##ID], HELD_DOUBLE, (size_t)count, sizeof(Trend), sizeof *all});
    EACH_TREND(AS_TREND_TRANSFER)
    for (int index = 0; index < count; index++) {
        TRANSFER_ARRAY(store, store_name(store, "drawing/profile_sums/%d", index),
                       all[index].profile, wire->ray_count);
        TRANSFER_ARRAY(store, store_name(store, "drawing/exit_rises/%d", index),
                       all[index].exit_rises, wire->ray_count);
    }
    TRANSFER_EACH(store, "drawing/first_impulse", all, count, first_impulse);
    TRANSFER_EACH(store, "drawing/last_impulse", all, count, last_impulse);
}
