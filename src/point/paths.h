// What `cupcone point` prints: a history along the case's path, or a locus of failure.
#pragma once

#include "../../host/output/series.h"
#include "../case/case.h"

// Each fills a zeroed series, which keeps the rows so far if it fails.
bool point_history(const Case *spec, Series *series, Error *error);
bool point_locus(const Case *spec, Series *series, Error *error);
