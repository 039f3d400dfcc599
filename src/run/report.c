#include "report.h"

#include <stdlib.h>

#include "../../host/output/opened.h"
#include "../../host/output/page.h"
#include "../../host/output/sketch.h"

enum { MAX_ROWS = 1000 };

static void append(json_t *thinned, const char *name, double value)
{
    if (!json_object_get(thinned, name))
        json_object_set_new(thinned, name, json_array());
    json_array_append_new(json_object_get(thinned, name), json_number_or_null(value));
}

static json_t *thin_history(const History *history)
{
    const Series *series = &history->series;
    json_t *thinned = json_object();
    for (int row = 0; row < series->row_count; row += series->row_count / MAX_ROWS + 1) {
        append(thinned, "time", series_row(series, row)[0]);
        for (int k = history->totals_column; k < history->totals_column + TOTALS; k++)
            append(thinned, series->names[k], series_row(series, row)[k]);
        if (history->load_column >= 0) {
            append(thinned, history->turns ? "rotation" : "displacement",
                   history_load(history, row).displacement);
            append(thinned, history->turns ? "moment" : "force", history_load(history, row).force);
        }
    }
    return thinned;
}

bool report_run(const Run *run, json_t *summary, bool sound, Error *error)
{
    const Simulation *simulation = &run->simulation;
    const Model *model = simulation->model;
    Frame last = {&model->mesh, &model->ordering, &simulation->job, simulation->clock.time};
    const bool *planes = model->domain->symmetry.planes;
    int frames = run->frames_written - (sound && run->frames_written > 0);
    Opened opened;
    json_t *mesh = open_cracks(simulation_cracks(simulation), &last, &opened, error)
                       ? sketch_mesh(last.mesh, model->cut_count > 0 || model->domain->is_remeshed,
                                     run->directory, frames, sound ? &last : NULL)
                       : NULL;
    opened_free(&opened);
    json_object_set_new(
        mesh, "mirrors",
        json_pack("[bbb]", planes[0] || model->job.geometry == AXISYMMETRIC, planes[1], planes[2]));
    char *input = case_text(model->domain->input);
    json_t *data = json_pack(
        "{ss sO sO sO so so* so}", "kind", "run", "title", json_object_get(summary, "title"),
        "units", json_object_get(summary, "units"), "summary", summary, "history",
        thin_history(&simulation->history), "mesh", mesh, "input", json_text(input ? input : ""));
    free(input);
    json_object_set_new(data, "smooths_damage",
                        json_boolean(model->job.parts & (PART_NONLOCAL | PART_PHASE_FIELD)));
    EACH_FEATURE (feature, simulation)
        if (data && feature->hooks->illustrate)
            feature->hooks->illustrate(feature->state, data);
    return page_write(data, run->directory, error);
}
