#pragma once

#include <cstddef>
#include <mutex>
#include <span>
#include <vector>

namespace blindfit::testing {

/// Pieces of secrets, to be looked for in this process's own memory, freed or not.
class Traces {
public:
    /// A sanitizer maps too much memory to search.
    [[nodiscard]] static bool can_search();

    /// Keeps no copy that a search would find. The piece starts at a multiple of 4 bytes. Any thread may call it.
    void note(std::span<const std::byte> piece);

    [[nodiscard]] bool any_in_memory();

private:
    std::mutex mutex_;
    std::vector<std::vector<std::byte>> inverted_;
};

}  // namespace blindfit::testing
