// Thrust looks for this header to learn the toolkit's version. It must not find the real one.
#pragma once

#define CUDART_VERSION 13000
