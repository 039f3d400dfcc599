#define DIM 3
#include "law_properties.h"
