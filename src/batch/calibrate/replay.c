#include "replay.h"

#include <stdlib.h>

#include "../../features/stress_paths.h"
#include "../../point/driver.h"

// An element that has flowed by less than this share of the most is not where a crack starts.
#define LEAST_STRAIN_SHARE 0.1

static int compare_states(const void *first, const void *second)
{
    const ReplayedState *a = first;
    const ReplayedState *b = second;
    return a->element != b->element ? a->element - b->element
                                    : (a->strain > b->strain) - (a->strain < b->strain);
}

bool replay_record(Replay *replay, const Simulation *simulation, const CaseData *data)
{
    const StressPaths *paths = feature_state(simulation, &STRESS_PATH_FEATURE);
    const Model *model = simulation->model;
    int count = paths ? paths->count : 0;
    free(replay->states);
    *replay = (Replay){calloc((size_t)count + 1, sizeof(ReplayedState)), 0,
                       displacement_at_time(simulation, data, INFINITY)};
    double *last = calloc((size_t)whole_mesh(model)->element_count, sizeof *last);
    for (int k = 0; last && k < count; k++)
        last[paths->samples[k].element] = paths->samples[k].strain;
    for (int k = 0; last && replay->states && k < count; k++) {
        const PathSample *sample = &paths->samples[k];
        const Sym stress =
            sym_scale(sample->mises, stress_direction(sample->triaxiality, sample->lode));
        if (last[sample->element] >= LEAST_STRAIN_SHARE * paths->strain)
            replay->states[replay->count++] = (ReplayedState){
                {stress.c[XX], stress.c[YY], stress.c[ZZ]},
                sample->strain,
                displacement_at_time(simulation, data, sample->time),
                sample->element,
                model->job.tile_material[model->ordering.job_element[sample->element] / TILE]};
    }
    bool ok = last && replay->states;
    free(last);
    if (ok)
        qsort(replay->states, (size_t)replay->count, sizeof(ReplayedState), compare_states);
    return ok;
}

// As a share of the critical value, for each unit of plastic strain.
static double damage_rate(const Case *spec, const ReplayedState *state)
{
    const Material *material = &spec->materials.items[state->material].kernel;
    const Loading loading = {
        {{state->stress[0], state->stress[1], state->stress[2]}}, 1, 0, 0, true};
    if (!(material->parts & PART_CRITERION))
        return 0;
    return criterion_rate(&material->criteria, material->damage_criterion, &loading) /
           (isfinite(material->critical_damage) ? material->critical_damage : 1);
}

// By the trapezoidal rule, with the first state held from no strain.
double replay_initiation(const Replay *replay, const Case *spec)
{
    double first = INFINITY;
    double most = 1e-9;
    ReplayedState before = {.element = -1};
    double rate = 0;
    double damage = 0;
    for (const ReplayedState *state = replay->states; state < replay->states + replay->count;
         state++) {
        if (state->element != before.element)
            before = (ReplayedState){.element = state->element};
        if (before.displacement >= first)
            continue;
        double next = damage_rate(spec, state);
        double growth =
            (before.strain > 0 ? (rate + next) / 2 : next) * (state->strain - before.strain);
        damage = (before.strain > 0 ? damage : 0) + growth;
        if (damage >= 1)
            first = fmin(first, state->displacement - (state->displacement - before.displacement) *
                                                          (damage - 1) / growth);
        most = fmax(most, damage);
        rate = next;
        before = *state;
    }
    return isfinite(first) ? first : replay->reach / most;
}
