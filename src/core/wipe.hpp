#pragma once

#include <cstddef>
#include <cstring>
#include <vector>

namespace blindfit {

/// Sets memory to zero, even if nothing reads it again.
inline void wipe(void* memory, std::size_t bytes) {
    std::memset(memory, 0, bytes);
    asm volatile("" : : "r"(memory) : "memory");
}

/// Wipes what it frees.
template <typename Value>
struct WipingAllocator {
    using value_type = Value;

    WipingAllocator() = default;
    template <typename Other>
    explicit WipingAllocator(const WipingAllocator<Other>& /*other*/) {}

    [[nodiscard]] Value* allocate(std::size_t count) { return std::allocator<Value>().allocate(count); }
    void deallocate(Value* values, std::size_t count) {
        wipe(values, count * sizeof(Value));
        std::allocator<Value>().deallocate(values, count);
    }
    bool operator==(const WipingAllocator&) const = default;
};

/// Leaves no copy behind when it grows or goes.
template <typename Value>
using SecretVector = std::vector<Value, WipingAllocator<Value>>;

}  // namespace blindfit
