// A status and its message. Functions that can fail return false and fill one in.
#pragma once

#include <stdbool.h>

// The values are the program's exit statuses.
typedef enum {
    STATUS_OK = 0,
    STATUS_BAD_INPUT = 2,
    STATUS_FAILED = 3,  // the simulation
    STATUS_SYSTEM = 4,  // the file system, the device or memory
    STATUS_STOPPED = 75 // by a signal
} Status;

typedef struct {
    Status status;
    char text[1024];
} Error;

#define PRINTF_LIKE(at) __attribute__((format(printf, at, (at) + 1)))

PRINTF_LIKE(3) void error_set(Error *error, Status status, const char *format, ...);
PRINTF_LIKE(4) void error_set_at(Error *error, const char *file, int line, const char *format, ...);
// Puts "file:line: " before the message. Line 0 is left out.
void error_locate(Error *error, const char *file, int line);

// Each is false, to end a function with `return fail(...)`.
#define fail(...) (error_set(__VA_ARGS__), false)
#define fail_at(...) (error_set_at(__VA_ARGS__), false)
#define fail_memory(error) fail(error, STATUS_SYSTEM, "out of memory")

enum { MAX_WARNINGS = 24 };

typedef struct {
    int count;
    char text[MAX_WARNINGS][400];
} Warnings;

PRINTF_LIKE(2) void warn(Warnings *warnings, const char *format, ...);
