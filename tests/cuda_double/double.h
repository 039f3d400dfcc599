// What tests can ask of the CUDA test double.
#pragma once

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    long launches, synchronisations, bytes_copied, live_allocations;
} DeviceCounts;

DeviceCounts double_counts(void);

// Lets this many more allocations succeed, and fails the rest. Negative for no limit.
void double_limit_allocations(long count);

#ifdef __cplusplus
}
#endif
