// The proportions of standard tensile bars, in millimetres.
#include "schema.h"

typedef struct {
    int preset, kind;
    double width, gauge, parallel, radius, grip;
} StandardBar;

// ASTM E8/E8M, figures 1 and 8, and ISO 6892-1, tables B.1 and D.1. Where a standard gives a least
// value, that is taken. The grips of round bars are left open there, and are 1.6 diameters here.
static const StandardBar BARS[] = {{PRESET_ASTM_E8, ROUND_BAR, 12.5, 50, 56, 10, 20},
                                   {PRESET_ASTM_E8, ROUND_BAR, 9, 36, 45, 8, 14.4},
                                   {PRESET_ASTM_E8, ROUND_BAR, 6, 24, 30, 6, 9.6},
                                   {PRESET_ASTM_E8, ROUND_BAR, 4, 16, 20, 4, 6.4},
                                   {PRESET_ASTM_E8, ROUND_BAR, 2.5, 10, 16, 2, 4},
                                   {PRESET_ASTM_E8M, ROUND_BAR, 12.5, 62.5, 75, 10, 20},
                                   {PRESET_ASTM_E8M, ROUND_BAR, 9, 45, 54, 8, 14.4},
                                   {PRESET_ASTM_E8M, ROUND_BAR, 6, 30, 36, 6, 9.6},
                                   {PRESET_ASTM_E8M, ROUND_BAR, 4, 20, 24, 4, 6.4},
                                   {PRESET_ASTM_E8M, ROUND_BAR, 2.5, 12.5, 20, 2, 4},
                                   {PRESET_ISO_6892, ROUND_BAR, 10, 50, 55, 7.5, 16},
                                   {PRESET_ASTM_E8, FLAT_BAR, 12.5, 50, 57, 12.5, 20},
                                   {PRESET_ASTM_E8, FLAT_BAR, 40, 200, 225, 25, 50},
                                   {PRESET_ASTM_E8, FLAT_BAR, 6, 25, 32, 6, 10},
                                   {PRESET_ISO_6892, FLAT_BAR, 20, 80, 120, 20, 30},
                                   {PRESET_ISO_6892, FLAT_BAR, 12.5, 50, 75, 20, 20},
                                   {PRESET_ISO_6892, FLAT_BAR, 25, 50, 60, 20, 30}};

static void fill(double *dimension, double value)
{
    *dimension = isnan(*dimension) ? value : *dimension;
}

// Without a width the first size of the standard is taken. Otherwise the nearest is scaled to it.
void apply_preset(Case *spec)
{
    Specimen *bar = &spec->specimen;
    double unit = spec->units == UNITS_SI ? 1e-3 : 1;
    int preset =
        spec->preset == PRESET_ASTM_E8M && bar->kind == FLAT_BAR ? PRESET_ASTM_E8 : spec->preset;
    const StandardBar *best = NULL;
    for (const StandardBar *row = BARS; row < BARS + COUNT_OF(BARS); row++)
        if (row->preset == preset && row->kind == bar->kind &&
            (!best || fabs(log(unit * row->width / bar->width)) <
                          fabs(log(unit * best->width / bar->width))))
            best = row;
    if (!best)
        return;
    fill(&bar->width, unit * best->width);
    double scale = bar->width / best->width;
    fill(&bar->parallel_length, scale * best->parallel);
    fill(&bar->shoulder_radius, scale * best->radius);
    fill(&bar->grip_width, scale * best->grip);
    fill(&spec->gauge_length, scale * best->gauge);
}
