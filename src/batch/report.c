#include "report.h"

#include <string.h>

#include "../../host/base/sheet.h"
#include "../../host/base/text.h"
#include "../../host/output/page.h"
#include "folder.h"
#include "table.h"

enum { MAX_JOBS_SHOWN = 2000, MAX_CURVES = 48, CURVE_POINTS = 200 };

// The column of the displacement that has gone furthest. Its force lies `dimension` further on.
static int moving_column(const Sheet *history)
{
    int best = -1;
    double furthest = 0;
    for (int k = 0;
         k < history->rows[0].count && strcmp(history->rows[0].cells[k], "kinetic_energy") != 0;
         k++) {
        double value = 0;
        if (strstr(history->rows[0].cells[k], ".displacement_") &&
            number_parse(sheet_cell(&history->rows[history->row_count - 1], k), &value) &&
            fabs(value) > furthest) {
            best = k;
            furthest = fabs(value);
        }
    }
    return best;
}

static void add_curve(json_t *entry, const char *directory, int job, int dimension)
{
    char folder[PATH_SIZE];
    char path[PATH_SIZE];
    Sheet history = {0};
    Error error;
    bool ok = job_directory(folder, directory, job, &error) &&
              path_join(path, folder, "history.csv", &error) &&
              sheet_sample(path, CURVE_POINTS, &history, &error) && history.row_count > 1;
    int moving = ok ? moving_column(&history) : -1;
    for (int k = 0; moving >= 0 && k < 2; k++) {
        json_t *values = json_array();
        for (int row = 1; row < history.row_count; row++) {
            double value = NAN;
            number_parse(sheet_cell(&history.rows[row], moving + k * dimension), &value);
            json_array_append_new(values, json_number_or_null(value));
        }
        json_object_set_new(entry, k == 0 ? "displacement" : "force", values);
    }
    sheet_free(&history);
}

static json_t *describe_job(const Design *design, int job, const json_t *summary)
{
    json_t *values = json_array();
    for (int k = 0; k < design->path_count; k++)
        json_array_append_new(values, json_text(design_row(design, job)[k]));
    json_t *entry = json_pack("{si so sO*}", "number", job + 1, "values", values, "warning",
                              json_array_get(json_object_get(summary, "warnings"), 0));
    for (const char *const *key =
             PATH("status", "reason", "snapped", "damage_ratio", "drawing_force", "axis_damage",
                  "fracture_displacement", "peak_force", "max_damage", "max_plastic_strain");
         *key; key++)
        json_object_set(entry, *key, json_object_get(summary, *key));
    return entry;
}

bool report_sweep(const char *directory, const Design *design, Error *error)
{
    json_t *jobs = json_array();
    json_t *paths = json_array();
    json_t *data = json_pack("{ss si so so}", "kind", "sweep", "job_count", design->job_count,
                             "jobs", jobs, "paths", paths);
    for (int k = 0; data && k < design->path_count; k++)
        json_array_append_new(paths, json_text(design->paths[k]));
    int stride = (design->job_count - 1) / MAX_JOBS_SHOWN + 1;
    for (int job = 0; data && job < design->job_count; job += stride) {
        json_t *summary = job_summary(directory, job);
        json_t *entry = summary ? describe_job(design, job, summary) : NULL;
        if (entry && job / stride % ((design->job_count / stride) / (MAX_CURVES + 1) + 1) == 0)
            add_curve(entry, directory, job,
                      (int)json_array_size(json_object_get(summary, "bounds")));
        json_array_append_new(jobs, entry);
        json_object_set(data, "title", json_object_get(summary, "title"));
        json_object_set(data, "units", json_object_get(summary, "units"));
        json_decref(summary);
    }
    return page_write(data, directory, error);
}

bool report_calibration(const char *directory, const Case *base, json_t *summary, const Series *fit,
                        Error *error)
{
    json_t *rows = json_array();
    for (int row = 0; row < fit->row_count; row++) {
        const double *v = series_row(fit, row);
        json_array_append_new(rows, json_pack("[ffff]", v[0], v[1], v[2], v[3]));
    }
    return page_write(json_pack("{ss so ss sO so}", "kind", "calibration", "title",
                                json_text(base->title ? base->title : ""), "units",
                                base->units == UNITS_SI ? "si" : "mm", "summary", summary, "fit",
                                rows),
                      directory, error);
}
