// The declarations of a law from outside the tree, whose header the CMake option CUPCONE_LAW names.
// That header is read twice: here for its macros, and in materials/material.h, with LAW_BODY
// defined, for its return map. See docs/own_law.md.
#pragma once

#ifdef LAW_HEADER
#include LAW_HEADER
#define IF_USER_LAW(...) __VA_ARGS__
#else
#define IF_USER_LAW(...)
#define LAW_NAME ""
#endif

// Its variables, as rows of ELEMENT_VARIABLES in state.h.
#ifndef LAW_VARIABLES
#define LAW_VARIABLES(X)
#endif

// Whether it sets the point's damage and integrity.
#ifndef LAW_DAMAGES
#define LAW_DAMAGES 0
#endif
