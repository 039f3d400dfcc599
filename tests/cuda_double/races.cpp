// Finds races within a launch. Kernels that are compiled with -fsanitize=thread report each access
// to the functions at the end of this file, which stand in for that sanitizer's own library.
//
// Two accesses are ordered if one thread makes both, or if a barrier of their block lies between
// them. Blocks share no order within a launch.
#include <array>
#include <memory>
#include <unordered_map>
#include <vector>

#include "threads.h"

namespace
{

// Shared memory is watched byte by byte, since the clock's flags lie side by side there. In global
// memory nothing smaller than a word is written.
enum { WORD = 4, PAGE = 4096 };

// Stands for all the accesses of one kind to a byte or a word in this launch.
struct Visit {
    Moment moment;
    bool many_threads; // of the last block, since its last barrier
    bool many_blocks;
};

typedef std::array<Visit, 3> Visits; // by Access
typedef std::array<Visits, PAGE / WORD> Page;

Visits *visits_to_word(uintptr_t address)
{
    static std::unordered_map<uintptr_t, std::unique_ptr<Page>> pages;
    std::unique_ptr<Page> &page = pages[address / PAGE];
    if (!page)
        page = std::make_unique<Page>();
    return &(*page)[address % PAGE / WORD];
}

Visits *visits_to_byte(size_t offset)
{
    static std::vector<Visits> bytes;
    bytes.resize(std::max(bytes.size(), offset + 1));
    return &bytes[offset];
}

// Each block has its own shared memory, though the double gives them the same addresses.
bool still_counts(const Visit *visit, bool shared)
{
    return shared ? visit->moment.block == moment.block : visit->moment.launch == moment.launch;
}

bool is_unordered(const Visit *visit)
{
    if (visit->many_blocks || visit->moment.block != moment.block)
        return true;
    return visit->moment.barriers == moment.barriers &&
           (visit->many_threads || visit->moment.thread != moment.thread);
}

void check_and_note(Visits *visits, bool shared, Access access)
{
    for (Access other : {Access::READ, Access::WRITE, Access::ATOMIC}) {
        const Visit *visit = &(*visits)[(size_t)other];
        bool conflicts = other != access || access == Access::WRITE;
        if (conflicts && still_counts(visit, shared) && is_unordered(visit))
            kernel_fault(shared ? "a race in shared memory" : "a race in global memory");
    }
    Visit *own = &(*visits)[(size_t)access];
    bool counts = still_counts(own, shared);
    *own = {moment, counts && is_unordered(own),
            counts && (own->many_blocks || own->moment.block != moment.block)};
}

} // namespace

void note_access(const void *address, size_t bytes, Access access)
{
    uintptr_t start = (uintptr_t)address;
    if (in_kernel && is_shared_memory(address)) {
        for (size_t k = 0; k < bytes; k++)
            check_and_note(visits_to_byte(start + k - (uintptr_t)__start_shared_memory), true,
                           access);
    } else if (in_kernel && is_global_memory(address)) {
        for (uintptr_t at = start / WORD * WORD; at < start + bytes; at += WORD)
            check_and_note(visits_to_word(at), false, access);
    }
}

#define HOOK(name, bytes, access)                                                                  \
    extern "C" void __tsan_##name(void *address)                                                   \
    {                                                                                              \
        note_access(address, bytes, Access::access);                                               \
    }
#define HOOKS(bytes)                                                                               \
    HOOK(read##bytes, bytes, READ)                                                                 \
    HOOK(write##bytes, bytes, WRITE)                                                               \
    HOOK(unaligned_read##bytes, bytes, READ)                                                       \
    HOOK(unaligned_write##bytes, bytes, WRITE)
HOOKS(1);
HOOKS(2);
HOOKS(4);
HOOKS(8);
HOOKS(16);

// The compiler has its own idea of these three functions' types, so they are named for the linker
// alone.
void read_range(void *address, size_t bytes) __asm__("__tsan_read_range");
void write_range(void *address, size_t bytes) __asm__("__tsan_write_range");
void leave_function() __asm__("__tsan_func_exit");

void leave_function() {}

void read_range(void *address, size_t bytes)
{
    note_access(address, bytes, Access::READ);
}

void write_range(void *address, size_t bytes)
{
    note_access(address, bytes, Access::WRITE);
}

extern "C" {
// Newer versions of Clang call these for copies of structures.
void *__tsan_memset(void *to, int value, size_t bytes)
{
    note_access(to, bytes, Access::WRITE);
    return std::memset(to, value, bytes);
}

void *__tsan_memcpy(void *to, const void *from, size_t bytes)
{
    note_access(from, bytes, Access::READ);
    note_access(to, bytes, Access::WRITE);
    return std::memmove(to, from, bytes);
}

void *__tsan_memmove(void *to, const void *from, size_t bytes)
{
    return __tsan_memcpy(to, from, bytes);
}

void __tsan_init() {}
void __tsan_func_entry(void *) {}
}
