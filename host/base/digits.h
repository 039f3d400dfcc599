// Writes a double as printf's "%.17g" does, in a fraction of the time. A history has tens of
// thousands of numbers, and printf would take most of a job's time on the host.
#pragma once

enum { DIGITS_SIZE = 40 };

// `to` has room for DIGITS_SIZE characters. Returns the end of the text, which has no terminator.
char *write_digits(char *to, double value);

// As strtod does for the whole of a decimal number, but some four times as fast.
double read_digits(const char *text);
