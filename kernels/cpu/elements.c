// The element stage on the CPU. The build names each copy of it through ELEMENTS.
#include "../crack/cohesion.h"
#include "../elements/element_step.h"
#include "maxima.h"
#include "stages.h"

// Compiled apart, the parts of a step make laws + geometries functions, not laws x geometries.
// `restrict` says that stores to the state leave the step's constants alone.
typedef void BlockStage(const Step *restrict step, Block *restrict blocks, int count,
                        real *restrict maxima);

#define STRESS_STAGE(name, law, plane_stress)                                                      \
    static void name(const Step *restrict step, Block *restrict blocks, int count,                 \
                     real *restrict maxima)                                                        \
    {                                                                                              \
        stress_blocks(step, law, plane_stress, blocks, count, maxima);                             \
    }

#if DIM == 2
#define AS_FUNCTIONS(LAW, Parameters, name, traits)                                                \
    STRESS_STAGE(stress_##name, LAW, false) STRESS_STAGE(stress_plane_##name, LAW, true)
#define AS_TABLE_ROW(LAW, Parameters, name, traits) [LAW] = {stress_##name, stress_plane_##name},
#else
#define AS_FUNCTIONS(LAW, Parameters, name, traits) STRESS_STAGE(stress_##name, LAW, false)
#define AS_TABLE_ROW(LAW, Parameters, name, traits) [LAW] = {stress_##name},
#endif

EACH_LAW(AS_FUNCTIONS)

// Records are read a few columns at a time, which the hardware does not foresee. A smaller mesh
// than this stays in the cache.
enum { FEWEST_PREFETCHED = 3000 };

KERNEL void prefetch_columns(const Job *job, int first, int end, int first_column, int end_column)
{
    for (int element = first; element < end; element += TILE)
        for (int k = first_column; k < end_column; k++)
            __builtin_prefetch(job->records + tiled(element, RECORD_WIDTH) + column(k), 1);
}

KERNEL void step_patch(const Job *job, const Clock *clock, int index, double maxima[MAXIMA],
                       int geometry)
{
    static BlockStage *const STRESS_STAGES[LAW_COUNT][2] = {EACH_LAW(AS_TABLE_ROW)};
    const Patch *patch = &job->patches[index];
    const Step step = describe_step(job, clock, &job->materials[patch->material]);
    BlockStage *stress = STRESS_STAGES[step.material->law][job->geometry == PLANE_STRESS];
    double *sums = patch_sums(job, index);
    real lanes[MAXIMA] = {0};
    Block blocks[BLOCKS];
    int last_prefetched = job->element_count < FEWEST_PREFETCHED ? 0 : job->element_count;
    int used_columns = material_softens(step.material, step.material->law) ? STRETCH : DAMAGE;
    for (int first = patch->first_element; first < patch->end_element; first += LANES * BLOCKS) {
        int left = (patch->end_element - first) / LANES;
        int count = left < BLOCKS ? left : BLOCKS;
        // The next blocks are asked for in three parts, since few misses can be in flight at once.
        int next = first + LANES * count;
        int end = next + LANES * BLOCKS < last_prefetched ? next + LANES * BLOCKS : last_prefetched;
        prefetch_columns(job, next, end, STRAIN, STRAIN + COMPONENTS);
        measure_blocks(&step, geometry, first, sums, blocks, count, lanes);
        prefetch_columns(job, next, end, STATUS, used_columns);
        stress(&step, blocks, count, lanes);
        prefetch_columns(job, next, end, HOURGLASS, RECORD_WIDTH);
        push_blocks(&step, geometry, blocks, count, lanes);
    }
    fold_maxima(lanes, maxima);
}

// The patches share the segments evenly.
static void update_segments(const Job *job, int index)
{
    int64_t count = job->segment_count;
    for (int64_t k = count * index / job->patch_count; k < count * (index + 1) / job->patch_count;
         k++)
        update_segment(job, &job->segments[k], patch_sums(job, index));
}

PatchStage ELEMENTS;
void ELEMENTS(const Job *job, const Clock *clock, int index, double maxima[MAXIMA])
{
    if (DIM == 2 && job->segment_count > 0)
        update_segments(job, index);
    int geometry = kernel_geometry(job, &job->materials[job->patches[index].material]);
    if (geometry == PIECES)
        step_patch(job, clock, index, maxima, PIECES);
    else if (geometry == AXISYMMETRIC)
        step_patch(job, clock, index, maxima, AXISYMMETRIC);
    else
        step_patch(job, clock, index, maxima, DIM == 2 ? PLANE_STRAIN : SOLID);
}
