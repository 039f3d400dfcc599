#define DIM 2
#include "law_properties.h"
