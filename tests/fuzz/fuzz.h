// The libFuzzer targets. run.sh builds and runs them.
#pragma once

#include <stddef.h>
#include <stdint.h>

// Each of these makes the file at `path` from an input of the fuzzer.
void write_bytes(const char *path, const uint8_t *data, size_t size);
void write_workbook(const char *path, const uint8_t *data, size_t size);
void write_cgns(const char *path, const uint8_t *data, size_t size);

void resume_edited_checkpoint(const uint8_t *data, size_t size);
