// Large arrays. In a new process, faulting in small pages costs more than filling them.
#pragma once

#include <cstdlib>
#include <memory>
#include <new>

#include "work.hpp"

namespace eliminant {

constexpr size_t HUGE_PAGE = size_t(1) << 21;

// Unfilled memory for `free`, on a cache line, and on huge pages if it is large. Throws std::bad_alloc.
void* allocate(size_t count, size_t size);

// An unfilled array of plain values.
template <class T>
class Buffer {
public:
    Buffer() = default;
    explicit Buffer(size_t size) : data_(allocate(size, sizeof(T))), size_(size) {}
    T* data() const { return static_cast<T*>(data_.get()); }
    T& operator[](size_t index) const { return data()[index]; }
    size_t size() const { return size_; }

private:
    struct Free {
        void operator()(void* memory) const { std::free(memory); }
    };
    std::unique_ptr<void, Free> data_;
    size_t size_ = 0;
};

}  // namespace eliminant
