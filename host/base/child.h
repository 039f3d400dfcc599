// Tries a call in a child process, for a library that may crash or hang on a damaged file.
#pragma once

#include <stdbool.h>

// False if the call does not return within so many seconds. True too if no child can be started.
bool returns_in_child(void (*call)(const void *), const void *argument, unsigned seconds);
