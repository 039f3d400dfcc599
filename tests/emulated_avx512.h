// SIMDe in place of the x86 intrinsics. Included ahead of the kernels.
#pragma once

#include <simde/x86/avx512.h>
