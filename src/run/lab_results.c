#include "lab_results.h"

#include "../../host/mesh/geometry.h"
#include "../../host/mesh/slice.h"
#include "../../kernels/job/record.h"

#define PROOF_STRAIN 0.002
// The gauge is searched for its smallest section in so many steps each way from its middle.
enum { SECTION_STEPS = 16 };

static Triple crossing_place(const Model *model, const Job *job, const double *position,
                             EdgePoint crossing)
{
    const Triple lower = nodal_triple(job, position, model->ordering.job_node[crossing.lower]);
    const Triple upper = nodal_triple(job, position, model->ordering.job_node[crossing.upper]);
    return triple_add(lower, crossing.share, triple_add(upper, -1, lower));
}

// By Green's theorem, the area within a closed line is the sum of half the cross product of the
// ends of each of its parts. A plane element has two crossings, and a width between them.
static double face_share(const Model *model, const Job *job, const double *position, int32_t face,
                         Slice slice)
{
    EdgePoint crossings[4];
    int count = face_crossings(whole_mesh(model), face, slice, crossings);
    double sum = 0;
    for (int k = 0; k < count; k++) {
        const Triple at = crossing_place(model, job, position, crossings[k]);
        double across = at.c[1 - slice.axis % 2];
        if (job->geometry != SOLID)
            sum += (crossings[k].rising ? 1 : -1) *
                   (job->geometry == AXISYMMETRIC ? PI * square(across) : across * job->thickness);
        else if (crossings[k].rising)
            sum +=
                triple_cross(at, crossing_place(model, job, position, crossings[(k + 1) % count]))
                    .c[slice.axis] /
                2;
    }
    return sum;
}

// Of the material that lay in the slice, seen along its axis. The nodes of deleted elements have
// stayed where they broke, as the halves of a real bar show.
static double section_area(const Model *model, const Job *job, bool deformed, Slice slice)
{
    const Mesh *mesh = whole_mesh(model);
    double area = 0;
    for (int element = 0; element < mesh->element_count; element++) {
        double own = 0;
        for (int side = 0; side < 2 * mesh->dimension; side++)
            own += face_share(model, job, deformed ? job->position : model->job.reference,
                              SIDES * element + side, slice);
        int place = model->ordering.job_element[element];
        area +=
            own * (deformed && own != 0 && place >= 0 ? element_value(job, place, STRETCH, 1) : 1);
    }
    return fabs(area) * model->domain->symmetry.section_factor;
}

double gauge_area(const Model *model)
{
    double middle = specimen_middle(model);
    double least = NAN;
    for (int k = -SECTION_STEPS; k <= SECTION_STEPS; k++) {
        const Slice slice = {case_load_axis(model->spec),
                             middle + model->spec->gauge_length * k / (2 * SECTION_STEPS + 1)};
        double area = section_area(model, &model->job, false, slice);
        least = area > 0 ? fmin(least, area) : least;
    }
    return least;
}

// The neck lies at a corner of the element that failed first, or else has flowed most.
static double neck_area(const Simulation *simulation)
{
    const Model *model = simulation->model;
    const Mesh *mesh = whole_mesh(model);
    int neck = simulation->losses.first_element;
    double most = -1;
    for (int element = 0; simulation->losses.first_element < 0 && element < mesh->element_count;
         element++) {
        double strain = element_value(&simulation->job, model->ordering.job_element[element],
                                      PLASTIC_STRAIN, 0);
        neck = strain > most ? element : neck;
        most = fmax(most, strain);
    }
    int axis = case_load_axis(model->spec);
    double least = NAN;
    for (int corner = 0; corner < mesh_corners(mesh); corner++) {
        const Slice slice = {axis, mesh->coordinates[mesh_element(mesh, neck)[corner]][axis]};
        double area = section_area(model, &simulation->job, true, slice);
        least = area > 0 ? fmin(least, area) : least;
    }
    return least;
}

// The force where the curve meets its elastic line, moved along by 0.2 % of the gauge. That line
// passes through the last row before any flow, or else has the `stiffness` of the bar's modulus.
static double proof_force(const History *history, double gauge_length, double stiffness)
{
    LoadPoint before = {0, 0};
    for (int row = 1; row < history->series.row_count; row++) {
        const LoadPoint now = history_gauge_load(history, row);
        if (history_total(history, row, TOTAL_MAX_PLASTIC_STRAIN) == 0) {
            stiffness =
                now.force > 0 && now.displacement > 0 ? now.force / now.displacement : stiffness;
        } else if (now.displacement - now.force / stiffness >= PROOF_STRAIN * gauge_length) {
            double from = before.displacement - before.force / stiffness;
            double to = now.displacement - now.force / stiffness;
            return before.force +
                   (now.force - before.force) * (PROOF_STRAIN * gauge_length - from) / (to - from);
        }
        before = now;
    }
    return NAN;
}

// A shear plate has no section that its force is spread over.
static void put_tensile_results(json_t *summary, const Simulation *simulation,
                                const Metrics *metrics)
{
    const Case *spec = simulation->model->spec;
    const History *history = &simulation->history;
    bool pulled = history->load_column >= 0 && !history->turns &&
                  spec->specimen.kind != SHEAR_PLATE && history->series.row_count > 0;
    double area = pulled ? gauge_area(simulation->model) : NAN;
    double stiffness = spec->materials.items->young_modulus * area / spec->gauge_length;
    json_put_number(summary, "gauge_length", spec->gauge_length);
    json_put_number(summary, "section_area", area);
    json_put_number(summary, "proof_stress",
                    pulled ? proof_force(history, spec->gauge_length, stiffness) / area : NAN);
    json_put_number(summary, "tensile_strength",
                    history->gauge_sign > 0 ? metrics->peak_force / area : NAN);
    json_put_number(summary, "reduction_of_area",
                    pulled && history->gauge_sign > 0 ? 1 - neck_area(simulation) / area : NAN);
}

// The work done on the whole specimen. A striker's is the area under its curve, which is the
// kinetic energy that it has lost.
static double absorbed_energy(const Model *model, const History *history)
{
    if (!case_has_striker(model->spec))
        return history_total(history, history->series.row_count - 1, TOTAL_EXTERNAL) *
               (model->domain->symmetry.planes[case_load_axis(model->spec)] ? 2 : 1);
    double work = 0;
    for (int row = 1; row < history->series.row_count; row++) {
        const LoadPoint before = history_whole_load(history, row - 1);
        const LoadPoint now = history_whole_load(history, row);
        work += (before.force + now.force) / 2 * (now.displacement - before.displacement);
    }
    return work;
}

void put_lab_results(json_t *summary, const Simulation *simulation, const Metrics *metrics)
{
    const History *history = &simulation->history;
    const Case *spec = simulation->model->spec;
    // A sweep that release 0.1 began keeps the columns of its table.
    if (spec->drawing.present || spec->legacy)
        return;
    bool moved = history->load_column >= 0 && any_axis(history->direction);
    double peak = moved && !history->turns ? metrics->peak_row : NAN;
    double fracture = moved && !history->turns ? metrics->fracture_row : NAN;
    json_put_number(summary, "elongation_at_peak",
                    load_between(history, history_gauge_load, peak).displacement);
    json_put_number(summary, "fracture_elongation",
                    load_between(history, history_gauge_load, fracture).displacement);
    json_put_number(
        summary, "absorbed_energy",
        moved && history->series.row_count > 0 ? absorbed_energy(simulation->model, history) : NAN);
    double ratio = load_between(history, history_whole_load, peak).displacement /
                   metrics->displacement_at_peak;
    json_object_set_new(summary, "displacement_is_half", json_boolean(fabs(ratio - 2) < 1e-6));
    if (spec->gauge_length > 0)
        put_tensile_results(summary, simulation, metrics);
}
