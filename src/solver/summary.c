#include "summary.h"

#include <string.h>

#include "../../host/mesh/geometry.h"
#include "../../host/output/opened.h"
#include "../drawing/outcome.h"
#include "metrics.h"

json_t *json_number_or_null(double value)
{
    return isfinite(value) ? json_real(value) : json_null();
}

json_t *json_text(const char *text)
{
    json_t *string = NULL;
    for (size_t length = strlen(text); !string && length > 0; length--)
        string = json_stringn(text, length);
    return string ? string : json_string("");
}

bool json_save(const json_t *json, const char *directory, const char *name, Error *error)
{
    Draft draft;
    if (!draft_open(&draft, directory, name, error))
        return false;
    json_dumpf(json, draft.stream, JSON_INDENT(2));
    (void)fputc('\n', draft.stream);
    return draft_commit(&draft, error);
}

json_t *json_warnings(const Warnings *warnings)
{
    json_t *list = json_array();
    for (int i = 0; i < warnings->count; i++)
        json_array_append_new(list, json_text(warnings->text[i]));
    return list;
}

// Of the elements that are left.
static Box bounds_of(const Frame *frame)
{
    const Job *job = frame->job;
    Box box = empty_box();
    for (int element = 0; element < frame->mesh->element_count; element++) {
        bool left = element_record(job, frame->ordering->job_element[element])[column(STATUS)] <
                    ELEMENT_DELETED;
        for (int corner = 0; left && corner < corner_count(job); corner++) {
            const double *x =
                job->position +
                nodal_total(job,
                            frame->ordering->job_node[mesh_element(frame->mesh, element)[corner]]);
            box_include(&box, (double[3]){x[0], x[1], job->geometry == SOLID ? x[2] : 0});
        }
    }
    return box;
}

static json_t *final_bounds(const Model *model)
{
    const Job *job = &model->job;
    Frame frame = {&model->mesh, &model->ordering, job};
    Opened opened;
    Error error;
    Box box =
        open_cracks(&model->cracks, &frame, &opened, &error) ? bounds_of(&frame) : empty_box();
    opened_free(&opened);
    json_t *bounds = json_array();
    for (int axis = 0; axis < job_dimension(job); axis++)
        json_array_append_new(bounds, json_pack("[oo]", json_number_or_null(box.low[axis]),
                                                json_number_or_null(box.high[axis])));
    return bounds;
}

void json_put_number(json_t *object, const char *key, double value)
{
    json_object_set_new(object, key, json_number_or_null(value));
}

static void put_count(json_t *object, const char *key, int64_t value)
{
    json_object_set_new(object, key, json_integer(value));
}

static void put_effort(json_t *summary, const Simulation *simulation)
{
    const Clock *clock = &simulation->clock;
    const Mesh *mesh = whole_mesh(&simulation->model);
    int64_t steps = clock->step > 0 ? clock->step - 1 : 0;
    put_count(summary, "nodes", mesh->node_count);
    put_count(summary, "elements", mesh->element_count);
    put_count(summary, "steps", steps);
    json_put_number(summary, "duration", simulation->model.job.duration);
    json_put_number(summary, "end_time", clock->time);
    json_put_number(summary, "first_time_step", clock->first_stable_step);
    json_put_number(summary, "smallest_time_step", clock->smallest_stable_step);
    put_count(summary, "diffusion_solves", clock->solves);
    put_count(summary, "diffusion_sweeps", clock->sweeps);
    json_put_number(summary, "solve_seconds", simulation->tracks.seconds);
    json_put_number(summary, "ns_per_element_step",
                    1e9 * simulation->tracks.seconds / simulation->tracks.element_steps);
}

static void put_first_failure(json_t *summary, const Simulation *simulation)
{
    const Model *model = &simulation->model;
    int first = simulation->deletion.losses.first_element;
    double centre[3] = {NAN, NAN, NAN};
    if (first >= 0)
        element_centre(&model->mesh, first, centre);
    json_put_number(summary, "first_failure_time",
                    first >= 0 ? simulation->deletion.losses.first_time : NAN);
    json_put_number(summary, "first_failure_x", centre[0]);
    json_put_number(summary, "first_failure_y", centre[1]);
    json_put_number(summary, "first_failure_z", centre[2]);
}

static void put_metrics(json_t *summary, const Simulation *simulation)
{
    const Model *model = &simulation->model;
    const Deletion *deletion = &simulation->deletion;
    Metrics metrics = judge_history(&simulation->history);
    if (model->spec->drawing.present)
        judge_drawing(&simulation->history, simulation->ending == ENDED_BY_SNAP, &metrics);
    json_put_number(summary, "peak_force", metrics.peak_force);
    json_put_number(summary, "displacement_at_peak", metrics.displacement_at_peak);
    json_put_number(summary, "fracture_displacement", metrics.fracture_displacement);
    json_put_number(summary, "max_damage", metrics.max_damage);
    json_put_number(summary, "max_plastic_strain", metrics.max_plastic_strain);
    put_count(summary, "deleted_elements", deletion->losses.failed + deletion->losses.distorted);
    put_count(summary, "weakened_elements", deletion->losses.weakened);
    put_count(summary, "cracks", model->cracks.crack_count);
    json_put_number(summary, "crack_length", model->cracks.length);
    put_first_failure(summary, simulation);
    json_put_number(summary, "energy_error", metrics.energy_error);
    json_put_number(summary, "kinetic_ratio", metrics.kinetic_ratio);
    json_put_number(summary, "hourglass_ratio", metrics.hourglass_ratio);
    json_put_number(summary, "added_mass_ratio", model->added_mass / model->mass);
    json_put_number(summary, "max_penetration", metrics.max_penetration);
    Warnings warnings = model->warnings;
    if (model->spec->drawing.present)
        summarise_drawing(simulation, summary, &warnings);
    advise_on_result(model, &metrics, deletion->losses.distorted, &warnings);
    json_object_set_new(summary, "warnings", json_warnings(&warnings));
}

json_t *summarise(const Simulation *simulation)
{
    const Case *spec = simulation->model.spec;
    Ending ending = simulation->ending;
    const char *reason = ending == ENDED_BY_FAILURE ? simulation->failure.text
                         : ending == ENDED_BY_FORCE ? "the force fell to stop_at_force_fraction"
                         : ending == ENDED_BY_SEPARATION ? "the specimen has separated"
                         : ending == ENDED_BY_SNAP       ? "the wire snapped under the pull"
                         : ending == ENDED_ON_TIME       ? "the duration was reached"
                                                         : "";
    json_t *summary = json_pack(
        "{si ss so so ss ss}", "format_version", RESULTS_FORMAT_VERSION, "status",
        ending == RUNNING            ? "running"
        : ending == ENDED_BY_FAILURE ? "failed"
                                     : "done",
        "reason", json_text(reason), "title", json_text(spec->title ? spec->title : ""), "units",
        spec->units == UNITS_SI ? "si" : "mm", "backend", simulation->handle.backend->name);
    if (summary) {
        put_effort(summary, simulation);
        put_metrics(summary, simulation);
        json_object_set_new(summary, "bounds", final_bounds(&simulation->model));
    }
    return summary;
}
