// What tests can ask of the CUDA test double. Those that run a command set these variables:
//
//   DOUBLE_GPUS     a letter for each GPU: g works, b is busy in exclusive mode, and n has no code
//                   for our kernels. The default is one that works.
//   DOUBLE_MEMORY   the bytes of each GPU
//   DOUBLE_LOG      a file to which the number of a GPU is appended when it is first opened
#pragma once

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    long launches, synchronisations, bytes_copied, allocations, live_allocations;
} DeviceCounts;

DeviceCounts double_counts(void);

// Lets this many more allocations succeed, and fails the rest. Negative for no limit.
void double_limit_allocations(long count);

#ifdef __cplusplus
}
#endif
