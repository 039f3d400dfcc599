// What a fracture criterion is shown of a point that flows.
#pragma once

#include "../../eigen.h"

typedef struct {
    Sym stress;                // the true stress, which is Cauchy's
    real log_rate, homologous; // ln r and t of johnson_cook.h; zero in a material without it
} Loading;
