// Numbers in our text are always in the "C" locale's form, whatever the caller has chosen. The
// locale is changed for one thread, so the caller's other threads do not notice.
#pragma once

#include <locale.h>

// Returns the locale that the thread had.
locale_t c_locale_enter(void);
void c_locale_leave(const locale_t *previous);

// Puts the thread in the "C" locale up to the end of the block. It starts every call of the library
// that reads or writes text, and every thread that the library starts.
#define IN_C_LOCALE                                                                                \
    __attribute__((cleanup(c_locale_leave), unused)) const locale_t callers_locale =               \
        c_locale_enter()
