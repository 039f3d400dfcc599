#include "design.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "../../host/base/text.h"
#include "job_table.h"

// SplitMix64, so that a seed means the same on every machine.
static double uniform(uint64_t *seed)
{
    uint64_t z = *seed += 0x9E3779B97F4A7C15U;
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9U;
    z = (z ^ z >> 27) * 0x94D049BB133111EBU;
    return (double)((z ^ z >> 31) >> 11) * 0x1p-53;
}

void latin_column(uint64_t *seed, int count, double *values)
{
    for (int k = 0; k < count; k++) {
        int other = (int)(uniform(seed) * (k + 1));
        values[k] = values[other];
        values[other] = (k + uniform(seed)) / count;
    }
}

bool interval_parse(const char *low, const char *high, Interval *interval)
{
    const char *first = number_parse(low + strspn(low, " "), &interval->low);
    const char *second = number_parse(high + strspn(high, " "), &interval->high);
    if (!first || !second)
        return false;
    first += strspn(first, " ");
    second += strspn(second, " ");
    (void)snprintf(interval->unit, sizeof interval->unit, "%s%s", *second ? " " : "", second);
    return !*first || strcmp(first, second) == 0;
}

bool document_assign(Document *document, const char *path, const char *value, Error *error)
{
    const char *assignment = path ? pool_format(&document->pool, "%s=%s", path, value) : NULL;
    return assignment ? document_set(document, assignment, error) : fail_memory(error);
}

// The length up to the first `separator` that is outside any brackets or quotes.
static size_t span_to(const char *text, char separator)
{
    size_t length = 0;
    char quote = 0;
    for (int depth = 0; text[length] && (quote || depth > 0 || text[length] != separator);
         length++) {
        char c = text[length];
        if (quote ? c == quote : c == '"' || c == '\'')
            quote = (char)(quote ? 0 : c);
        else if (!quote)
            depth += (c == '[' || c == '{') - (c == ']' || c == '}');
    }
    return length;
}

// Returns the count of parts, or -1 if memory runs out.
static int split(Pool *pool, const char *text, char separator, const char ***parts)
{
    *parts = POOL_ARRAY(pool, strlen(text) + 1, const char *);
    for (int count = 0; *parts; text++) {
        size_t length = span_to(text, separator);
        if (!((*parts)[count++] = pool_text(pool, text, length)))
            break;
        if (!*(text += length))
            return count;
    }
    return -1;
}

// Twelve digits keep 0.1 + 0.2 from showing as 0.30000000000000004.
static const char *value_at(Pool *pool, const Interval *interval, double share)
{
    char text[80];
    double value = interval->low + share * (interval->high - interval->low);
    value = fabs(value) < 1e-13 * fabs(interval->high - interval->low) ? 0 : value;
    return pool_text(pool, text,
                     (size_t)snprintf(text, sizeof text, "%.12g%s", value, interval->unit));
}

static bool spread_factor(Pool *pool, const Interval *interval, int count, uint64_t *seed,
                          Factor *factor)
{
    const char **listed = factor->values;
    double *shares = POOL_ARRAY(pool, count, double);
    factor->values = POOL_ARRAY(pool, count, const char *);
    bool ok = shares && factor->values;
    if (ok && seed)
        latin_column(seed, count, shares);
    for (int k = 0; ok && k < count; k++) {
        double share = seed ? shares[k] : k / fmax(count - 1, 1);
        factor->values[k] =
            interval ? value_at(pool, interval, share) : listed[(int)(share * factor->count)];
        ok = factor->values[k] != NULL;
    }
    factor->count = count;
    return ok;
}

static bool read_factor(Pool *pool, const char *text, int samples, uint64_t *seed, Factor *factor,
                        Error *error)
{
    size_t length = span_to(text, '=');
    if (length == 0 || !text[length] || !text[length + 1])
        return fail(error, STATUS_BAD_INPUT,
                    "--vary %.200s: expected PATH=V1,V2,... or PATH=LOW:HIGH:COUNT", text);
    const char **ends = NULL;
    factor->path = pool_text(pool, text, length);
    factor->count = split(pool, text + length + 1, ',', &factor->values);
    int parts = split(pool, text + length + 1, ':', &ends);
    if (!factor->path || factor->count < 0 || parts < 0)
        return fail_memory(error);
    for (int k = 0; k < factor->count; k++)
        if (!factor->values[k][strspn(factor->values[k], " ")])
            return fail(error, STATUS_BAD_INPUT, "--vary %.200s: value %d is empty", text, k + 1);
    if (parts == 1)
        return samples == 0 || spread_factor(pool, NULL, samples, seed, factor) ||
               fail_memory(error);
    Interval interval;
    char *rest = NULL;
    long count = samples > 0 ? samples : parts == 3 ? strtol(ends[2], &rest, 10) : 0;
    if (parts != (samples > 0 ? 2 : 3) || !interval_parse(ends[0], ends[1], &interval) ||
        (rest && *rest) || count < 1 || count > MAX_JOBS)
        return fail(error, STATUS_BAD_INPUT,
                    "--vary %.200s: a range is LOW:HIGH:COUNT, with a whole count of at most %d, "
                    "or LOW:HIGH with --samples",
                    text, MAX_JOBS);
    return spread_factor(pool, &interval, (int)count, samples > 0 ? seed : NULL, factor) ||
           fail_memory(error);
}

// The first `tabled` factors move together, as do the rest if they are sampled. The last
// factor varies fastest.
static bool cross(const Factor *factors, int tabled, bool sampled, Design *design, Error *error)
{
    double jobs = 1;
    for (int k = 0; k < design->path_count; k++) {
        bool leads = k == 0 || k == tabled || (k > tabled && !sampled);
        jobs *= leads ? factors[k].count : 1;
        for (int other = 0; other < k; other++)
            if (strcmp(factors[other].path, factors[k].path) == 0)
                return fail(error, STATUS_BAD_INPUT, "%.200s is varied twice", factors[k].path);
    }
    if (jobs > MAX_JOBS)
        return fail(error, STATUS_BAD_INPUT, "this makes %.3g jobs, and the limit is %d", jobs,
                    MAX_JOBS);
    design->job_count = (int)jobs;
    design->paths = POOL_ARRAY(&design->pool, design->path_count, const char *);
    design->values = pool_allocate(&design->pool, (size_t)design->job_count,
                                   sizeof(char *) * (size_t)design->path_count);
    if (!design->paths || !design->values)
        return fail_memory(error);
    for (int k = 0, period = design->job_count; k < design->path_count; k++) {
        period /= k == 0 || k == tabled || (k > tabled && !sampled) ? factors[k].count : 1;
        design->paths[k] = factors[k].path;
        for (int job = 0; job < design->job_count; job++)
            design->values[(size_t)job * (size_t)design->path_count + (size_t)k] =
                factors[k].values[job / period % factors[k].count];
    }
    return true;
}

bool design_make(const DesignRequest *request, Design *design, Error *error)
{
    *design = (Design){0};
    if (request->variation_count == 0 && (!request->table || request->samples > 0))
        return fail(error, STATUS_BAD_INPUT,
                    "nothing varies; give --vary PATH=V1,V2,... or --table FILE");
    Factor *factors = POOL_ARRAY(&design->pool, request->variation_count + 1, Factor);
    int tabled = 0;
    uint64_t seed = request->seed;
    bool ok = (factors || fail_memory(error)) &&
              (!request->table || job_table_read(request->table, request->variation_count, design,
                                                 &factors, &tabled, error));
    design->path_count = tabled + request->variation_count;
    for (int k = 0; ok && k < request->variation_count; k++)
        ok = read_factor(&design->pool, request->variations[k], request->samples, &seed,
                         &factors[tabled + k], error);
    return ok && cross(factors, tabled, request->samples > 0, design, error);
}
