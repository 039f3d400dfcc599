#include "table.h"

#include <string.h>

#include "../../host/base/text.h"
#include "../../host/output/series.h"
#include "folder.h"

json_t *job_summary(const char *directory, int job)
{
    char folder[PATH_SIZE];
    char path[PATH_SIZE];
    Error error;
    return job_directory(folder, directory, job, &error) &&
                   path_join(path, folder, "summary.json", &error)
               ? json_load_file(path, 0, NULL)
               : NULL;
}

const char *job_failure(const json_t *summary)
{
    const char *status = json_string_value(json_object_get(summary, "status"));
    const char *reason = json_string_value(json_object_get(summary, "reason"));
    return status && strcmp(status, "done") == 0 ? NULL : reason ? reason : "";
}

static bool is_scalar(const json_t *value)
{
    return !json_is_array(value) && !json_is_object(value);
}

// The columns are the scalar keys of `model`.
static void print_header(FILE *stream, const Design *design, json_t *model)
{
    for (int k = 0; k < design->path_count; k++) {
        csv_text(stream, design->paths[k]);
        (void)fputc(',', stream);
    }
    for (void *at = json_object_iter(model); at; at = json_object_iter_next(model, at))
        if (is_scalar(json_object_iter_value(at)))
            (void)fprintf(stream, "%s,", json_object_iter_key(at));
    (void)fputs("warning_count,job\n", stream);
}

static void print_cell(FILE *stream, const json_t *value)
{
    if (json_is_string(value))
        csv_text(stream, json_string_value(value));
    else if (json_is_boolean(value))
        (void)fputs(json_is_true(value) ? "true" : "false", stream);
    else if (json_is_number(value))
        (void)fputs(number_format(json_number_value(value)).text, stream);
    (void)fputc(',', stream);
}

static void print_row(FILE *stream, const Design *design, int job, json_t *model,
                      const json_t *summary)
{
    for (int k = 0; k < design->path_count; k++) {
        const char *text = design_row(design, job)[k];
        double number = 0;
        const char *rest = number_parse(text, &number);
        if (rest && !*rest)
            (void)fputs(text, stream);
        else
            csv_text(stream, text);
        (void)fputc(',', stream);
    }
    for (void *at = json_object_iter(model); at; at = json_object_iter_next(model, at))
        if (is_scalar(json_object_iter_value(at)))
            print_cell(stream, json_object_get(summary, json_object_iter_key(at)));
    (void)fprintf(stream, "%zu,%d\n", json_array_size(json_object_get(summary, "warnings")),
                  job + 1);
}

bool table_append(const char *directory, const Design *design, int job, json_t *summary,
                  Error *error)
{
    char path[PATH_SIZE];
    if (!path_join(path, directory, "results.csv", error))
        return false;
    bool first = !file_exists(path);
    FILE *stream = fopen(path, "ab");
    if (!stream)
        return fail_writing(error, path);
    if (first)
        print_header(stream, design, summary);
    print_row(stream, design, job, summary, summary);
    bool written = !ferror(stream);
    return (fclose(stream) == 0 && written) || fail_writing(error, path);
}

bool table_rewrite(const char *directory, const Design *design, TableCounts *counts, Error *error)
{
    json_t *model = json_object();
    *counts = (TableCounts){0};
    for (int job = 0; job < design->job_count; job++) {
        json_t *summary = job_summary(directory, job);
        if (json_is_string(json_object_get(summary, "status")))
            ++*(job_failure(summary) ? &counts->failed : &counts->done);
        json_object_update_missing(model, summary);
        json_decref(summary);
    }
    Draft draft;
    bool wanted = counts->done + counts->failed > 0;
    bool ok = !wanted || draft_open(&draft, directory, "results.csv", error);
    if (ok && wanted)
        print_header(draft.stream, design, model);
    for (int job = 0; ok && wanted && job < design->job_count; job++) {
        json_t *summary = job_summary(directory, job);
        if (summary)
            print_row(draft.stream, design, job, model, summary);
        json_decref(summary);
    }
    json_decref(model);
    return ok && (!wanted || draft_commit(&draft, error));
}
