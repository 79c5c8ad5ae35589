#include "memory.hpp"

#include <sys/mman.h>

#include <algorithm>

namespace eliminant {

void* allocate(size_t count, size_t size) {
    constexpr size_t CACHE_LINE = 64;
    // Clearing one huge page takes about as long as faulting in this many bytes of small ones.
    constexpr size_t WORTH_A_HUGE_PAGE = HUGE_PAGE / 8;
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > PTRDIFF_MAX) throw std::bad_alloc();
    const bool is_large = bytes >= WORTH_A_HUGE_PAGE;
    if (is_large) bytes = std::max(bytes, (bytes + HUGE_PAGE - WORTH_A_HUGE_PAGE) / HUGE_PAGE * HUGE_PAGE);
    void* memory = nullptr;
    if (posix_memalign(&memory, is_large ? HUGE_PAGE : CACHE_LINE, std::max<size_t>(bytes, 1))) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
    if (is_large) madvise(memory, bytes, MADV_HUGEPAGE);
#endif
    return memory;
}

}  // namespace eliminant
