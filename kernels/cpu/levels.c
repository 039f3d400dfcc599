// Chooses among the builds of stages.c at run time, since the nodes of a cluster differ.
#include <string.h>

#include "stages.h"

#define DECLARE_LEVEL(name)                                                                        \
    extern const Stages stages_##name##_2d, stages_##name##_3d;                                    \
    static const VectorLevel level_##name = {#name, &stages_##name##_2d, &stages_##name##_3d}

DECLARE_LEVEL(baseline);
#ifdef __x86_64__
DECLARE_LEVEL(avx2);
DECLARE_LEVEL(avx512);
#endif
// A test build adds levels of its own, which run only when they are named.
#ifdef TEST_LEVELS
DECLARE_LEVEL(one_lane);

#endif
#ifdef EMULATED_LEVEL
DECLARE_LEVEL(avx512_emulated);
#endif

const VectorLevel *vector_level(const char *name)
{
    const struct {
        const VectorLevel *level;
        bool supported;
    } best_first[] = {
#ifdef __x86_64__
        {&level_avx512, __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
                            __builtin_cpu_supports("avx512vl")},
        {&level_avx2, __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")},
#endif
        {&level_baseline, true},
#ifdef TEST_LEVELS
        {&level_one_lane, true},

#endif
#ifdef EMULATED_LEVEL
        {&level_avx512_emulated, true},
#endif
    };
    for (size_t i = 0; i < sizeof best_first / sizeof *best_first; i++)
        if (best_first[i].supported && (!name || strcmp(name, best_first[i].level->name) == 0))
            return best_first[i].level;
    return NULL;
}
