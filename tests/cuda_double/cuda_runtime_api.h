// Thrust looks for this header to learn the toolkit's version. It must not find the real one.
#pragma once

#define CUDART_VERSION 13000

// The double has no float4 and its kin, so Thrust's header for them is marked as seen.
#define _LIBCUDACXX___TUPLE_VECTOR_TYPES_H
