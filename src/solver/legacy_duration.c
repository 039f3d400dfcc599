// Release 0.1 did not pace its runs. It lengthened an automatic duration instead, by an estimate of
// how a notch would set the body ringing. The jobs of a batch that it began still do.
#include "legacy_duration.h"

#define RINGING_SHARE 4e-3
// Ringing may lengthen a run by this factor at most, since a sharp notch misleads its estimate.
#define LONGEST_FOR_RINGING 5
// These two shape the knee from the notch's share of the energy. They are fitted to ten bars.
#define KNEE_WIDTH 0.12
#define KNEE_SIZE 10

// Where a notch reaches its limit load, the rest of the body must stop stretching.
typedef struct {
    double amplitude; // at which that comes
    double width;     // of the knee in the force curve, over that amplitude
    double size;      // the share of the peak force that takes part
} Knee;

// The moments of stress over yield stress tell how high the notch's stress is, and which share
// of the elastic energy it holds. A hardening curve that bends early rounds the knee.
static Knee estimate_knee(const Model *model, const double *mises)
{
    const Job *job = &model->job;
    double second = 0;
    double fourth = 0;
    double sixth = 0;
    double early = 0;
    double late = 0;
    for (int element = 0; element < job->element_count; element++) {
        const Material *material = element_material(job, element);
        if (model->ordering.mesh_element[element] < 0 || !(material->parts & ANY_PLASTICITY))
            continue;
        const Hardening *hardening = &material->solid.hardening;
        double start = yield_at(hardening, 0).stress;
        double compliance = 1 / (3 * material->solid.shear_modulus);
        double ratio = square(mises[element] / start);
        double weight = model->volume[element] * square(ratio);
        second += model->volume[element] * ratio;
        fourth += weight;
        sixth += weight * ratio;
        Yield beyond = yield_at(hardening, 3 * start * compliance);
        early += weight * (beyond.stress / start - 3 * compliance * beyond.slope);
        late += weight * yield_at(hardening, mises[element] * compliance).stress / start;
    }
    if (!(sixth > fourth))
        return (Knee){1, 1, 0};
    double share = square(fourth) / (second * sixth);
    return (Knee){sqrt(fourth / sixth),
                  KNEE_WIDTH * share * (1 - share) + fmax(early / fourth - 1, 0),
                  fmin(0.25 + KNEE_SIZE * (1 - share), 1) * fourth / late};
}

// A kink in a force that rises at the relative rate r rings with r / w of it, and a knee of the
// relative width k with 1 / (1 + k w / r) of that.
static double ringing_phase(const Case *spec, Knee knee)
{
    double s = 0;
    while (s * s * s * (10 + s * (6 * s - 15)) < knee.amplitude && s < 1)
        s += 1e-3;
    double rate = 30 * square(s * (1 - s)) / knee.amplitude;
    for (int index = 0; index < spec->boundaries.count; index++)
        if (spec->boundaries.items[index].amplitude == AMPLITUDE_ACCELERATING)
            rate = 2 / sqrt(knee.amplitude);
    double demand = knee.size / RINGING_SHARE;
    return rate * 2 * demand / (1 + sqrt(1 + 4 * knee.width * demand));
}

double legacy_phase(const Model *model, const double *mises, double phase)
{
    double ringing = ringing_phase(model->spec, estimate_knee(model, mises));
    return fmax(phase, fmin(ringing, LONGEST_FOR_RINGING * phase));
}
