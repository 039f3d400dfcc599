#include "verification.h"

#include "../../../host/base/text.h"
#include "../../../host/output/page.h"
#include "../report.h"
#include "findings.h"

// A specimen is meshed afresh, and a file's elements are halved.
#define SPECIMEN_RATIO 1.5
#define FILE_RATIO 2.0
#define SLOWDOWN 4.0

enum { TIME_STEP_PATH = 2, PATHS };

typedef struct {
    Case base;
    Design design;
    Runs runs;
    json_t *summary;
} Verification;

static bool softens_locally(const Case *spec)
{
    bool local = false;
    for (int k = 0; k < spec->materials.count; k++) {
        int parts = spec->materials.items[k].kernel.parts;
        local = local || (parts & ANY_SOFTENING && !(parts & (PART_NONLOCAL | PART_PHASE_FIELD)));
    }
    return local;
}

// A third mesh of a solid from a file would cost 256 times the first.
static Runs choose_runs(const Case *spec, int meshes)
{
    meshes = meshes > 0 ? meshes : spec->mesh_file && spec->geometry == SOLID ? 2 : MAX_MESHES;
    return (Runs){meshes, meshes + has_automatic_rate(spec),
                  spec->mesh_file ? FILE_RATIO : SPECIMEN_RATIO, SLOWDOWN, softens_locally(spec)};
}

static double refinement_of(const Runs *runs, int run)
{
    return run < runs->meshes ? pow(runs->ratio, run) : 1;
}

static double slowdown_of(const Runs *runs, int run)
{
    return run < runs->meshes ? 1 : runs->slowdown;
}

// A time step that mass scaling is to reach shrinks with the elements, or else each mesh would be
// heavier than the last.
static bool design_runs(const Case *spec, const Runs *runs, Design *design, Error *error)
{
    static const char *PATH_NAMES[PATHS] = {"mesh.refinement", "analysis.slowdown",
                                            "analysis.mass_scaling.time_step"};
    design->paths = PATH_NAMES;
    int count = spec->scales_mass && spec->mass_time_step > 0 ? PATHS : TIME_STEP_PATH;
    design->path_count = count;
    design->job_count = runs->count;
    design->values = POOL_ARRAY(&design->pool, count * runs->count, const char *);
    bool ok = design->values != NULL;
    for (int run = 0; ok && run < runs->count; run++) {
        const double values[PATHS] = {spec->refinement * refinement_of(runs, run),
                                      spec->slowdown * slowdown_of(runs, run),
                                      spec->mass_time_step / refinement_of(runs, run)};
        for (int k = 0; ok && k < count; k++)
            ok = (design->values[run * count + k] =
                      pool_format(&design->pool, "%s", number_format(values[k]).text)) != NULL;
    }
    return ok || fail_memory(error);
}

static json_t *describe_runs(const Verification *verification)
{
    const Runs *runs = &verification->runs;
    json_t *list = json_array();
    for (int run = 0; run < runs->count; run++) {
        json_t *entry = json_pack("{sf sf}", "refinement",
                                  verification->base.refinement * refinement_of(runs, run),
                                  "slowdown", verification->base.slowdown * slowdown_of(runs, run));
        for (const char *const *key = PATH("status", "elements", "steps", "duration"); *key; key++)
            json_object_set(entry, *key, json_object_get(runs->summaries[run], *key));
        json_array_append_new(list, entry);
    }
    return list;
}

static const char *text_of(const json_t *summary, const char *key)
{
    const char *text = json_string_value(json_object_get(summary, key));
    return text ? text : "";
}

// The case's own warnings hold for its results, and another run matters only if it has failed.
static void gather_warnings(const Runs *runs, Warnings *warnings)
{
    const json_t *own = json_object_get(runs->summaries[0], "warnings");
    for (size_t k = 0; k < json_array_size(own); k++)
        warn(warnings, "job 1: %s", json_string_value(json_array_get(own, k)));
    for (int run = 0; run < runs->count; run++)
        if (job_failure(runs->summaries[run]))
            warn(warnings, "job %d failed: %s", run + 1, job_failure(runs->summaries[run]));
}

static json_t *summarise_runs(const Verification *verification)
{
    const Runs *runs = &verification->runs;
    const json_t *first = runs->summaries[0];
    Warnings warnings = {0};
    gather_warnings(runs, &warnings);
    json_t *quantities = judge_results(runs, &warnings);
    return json_pack("{si ss ss ss ss si sb so so so}", "format_version", BATCH_FORMAT_VERSION,
                     "status", text_of(first, "status"), "reason", text_of(first, "reason"),
                     "title", text_of(first, "title"), "units", text_of(first, "units"), "meshes",
                     runs->meshes, "rate_checked", runs->count > runs->meshes, "runs",
                     describe_runs(verification), "quantities", quantities, "warnings",
                     json_warnings(&warnings));
}

static bool write_results(const Sweep *sweep, Error *error)
{
    Verification *verification = sweep->owner;
    Runs *runs = &verification->runs;
    for (int run = 0; run < runs->count; run++)
        if (!(runs->summaries[run] = job_summary(sweep->directory, run)))
            return fail(error, STATUS_SYSTEM, "cannot read the summary of job %d in %s", run + 1,
                        sweep->directory);
    verification->summary = summarise_runs(verification);
    json_t *page = describe_sweep(sweep->directory, sweep->design);
    add_curves(page, sweep->directory);
    json_object_set_new(page, "kind", json_string("verification"));
    json_object_set(page, "summary", verification->summary);
    return page_write(page, sweep->directory, error) &&
           (verification->summary || fail_memory(error)) &&
           json_save(verification->summary, sweep->directory, "summary.json", error);
}

bool verify(const Sweep *sweep, int meshes, const Resources *resources, json_t **summary,
            Error *error)
{
    Verification verification = {0};
    Sweep own = *sweep;
    own.design = &verification.design;
    own.kind = BATCH_VERIFICATION;
    own.write_results = write_results;
    own.owner = &verification;
    TableCounts counts;
    bool ok = case_from_document(sweep->document, sweep->case_directory, &verification.base, error);
    if (ok)
        verification.runs = choose_runs(&verification.base, meshes);
    ok = ok && design_runs(&verification.base, &verification.runs, &verification.design, error) &&
         sweep_run(&own, resources, &counts, error);
    *summary = verification.summary;
    for (int run = 0; run < verification.runs.count; run++)
        json_decref(verification.runs.summaries[run]);
    pool_free(&verification.design.pool);
    case_free(&verification.base);
    return ok;
}
