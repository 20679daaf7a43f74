// Large tables of zeros, of which only the pages that are written take memory.
#pragma once

#include <sys/mman.h>

#include <cstddef>
#include <memory>
#include <new>

namespace boardtwin::m68000 {

struct Unmap {
    std::size_t bytes = 0;
    void operator()(void* start) const { munmap(start, bytes); }
};

template <typename T>
using ZeroPages = std::unique_ptr<T, Unmap>;

/// Not from malloc: once it has freed a block of this size, it cuts the next from the heap. There calloc writes to
/// every page, and the holes left by closed boards make the heap grow by whole tables.
template <typename T>
ZeroPages<T> zero_pages(std::size_t count) {
    const std::size_t bytes = count * sizeof(T);
    void* start = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (start == MAP_FAILED) throw std::bad_alloc();
    return ZeroPages<T>(static_cast<T*>(start), Unmap{bytes});
}

}  // namespace boardtwin::m68000
