#include "support/traces.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <bitset>
#include <cstdint>
#include <cstring>
#include <fstream>
#include <sstream>
#include <string>

#include "core/wipe.hpp"

namespace blindfit::testing {
namespace {

constexpr std::size_t chunk_bytes = 1U << 20U;
constexpr std::size_t longest_piece = 4096;

/// The first and last addresses of the mappings that can be written.
std::vector<std::pair<std::size_t, std::size_t>> writable_memory() {
    std::vector<std::pair<std::size_t, std::size_t>> mappings;
    std::ifstream maps("/proc/self/maps");
    for (std::string line; std::getline(maps, line);) {
        std::size_t first = 0;
        std::size_t end = 0;
        char dash = 0;
        std::string rights;
        std::istringstream(line) >> std::hex >> first >> dash >> end >> rights;
        if (rights.starts_with("rw")) {
            mappings.emplace_back(first, end);
        }
    }
    return mappings;
}

std::uint32_t first_word(const std::byte* bytes) {
    std::uint32_t word = 0;
    std::memcpy(&word, bytes, sizeof word);
    return word;
}

}  // namespace

bool Traces::can_search() {
    std::size_t bytes = 0;
    for (const auto& [first, end] : writable_memory()) {
        bytes += end - first;
    }
    return bytes > 0 && bytes < std::size_t{4} << 30U && access("/proc/self/mem", R_OK) == 0;
}

void Traces::note(std::span<const std::byte> piece) {
    const std::lock_guard lock(mutex_);
    std::ranges::transform(piece, inverted_.emplace_back(piece.size()).begin(), std::bit_not());
}

bool Traces::any_in_memory() {
    const std::lock_guard lock(mutex_);
    std::bitset<1U << 16U> starts;
    for (const std::vector<std::byte>& piece : inverted_) {
        starts[~first_word(piece.data()) % starts.size()] = true;
    }
    static const std::vector<std::byte> zeros(longest_piece * 2);
    SecretVector<std::byte> chunk(chunk_bytes + 2 * longest_piece);
    const auto holds_a_piece = [&](const std::byte* page) {
        if (std::memcmp(page, zeros.data(), zeros.size()) == 0) {
            return false;
        }
        for (const std::byte* at = page; at < page + longest_piece; at += sizeof(std::uint32_t)) {
            const auto lies_here = [&](const std::vector<std::byte>& piece) {
                return std::equal(piece.begin(), piece.end(), at, [](std::byte a, std::byte b) { return a == ~b; });
            };
            if (starts[first_word(at) % starts.size()] && std::ranges::any_of(inverted_, lies_here)) {
                return true;
            }
        }
        return false;
    };
    const int memory = open("/proc/self/mem", O_RDONLY | O_CLOEXEC);
    bool found = false;
    for (const auto& [first, end] : writable_memory()) {
        for (std::size_t at = first; at < end && !found; at += chunk_bytes) {
            const ssize_t got = pread(memory, chunk.data(), std::min(chunk.size(), end - at), static_cast<off_t>(at));
            for (ssize_t page = 0; page < std::min<ssize_t>(got, chunk_bytes) && !found; page += longest_piece) {
                found = holds_a_piece(&chunk[page]);
            }
        }
    }
    close(memory);
    return found;
}

}  // namespace blindfit::testing
