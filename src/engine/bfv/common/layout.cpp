#include "engine/bfv/common/layout.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace blindfit::bfv {

void Layout::repeat_first_group(ring::Residues& slots) const {
    const std::size_t size = std::size_t{blocks} * lanes;
    for (std::size_t group = 1; group < groups; ++group) {
        std::copy_n(slots.begin(), size, &slots[group * size]);
    }
}

Row Layout::sum_of_blocks(const ring::Residues& slots, std::size_t group) const {
    assert(group < groups);
    Row sum(lanes);  // 4,096 residues add up to less than 2^29.
    for (std::size_t block = 0; block < blocks; ++block) {
        const std::uint64_t* const first = &slots[(group * blocks + block) * lanes];
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            sum[lane] += static_cast<std::uint32_t>(first[lane]);
        }
    }
    for (std::uint32_t& value : sum) {
        value %= plain_modulus;
    }
    return sum;
}

Layout choose_layout(const Shape& shape, std::uint32_t lanes) {
    const std::size_t per_step = std::ranges::count(shape.outputs, OutputKind::per_step, &Output::kind);
    const std::size_t tallies = shape.outputs.size() - per_step;
    // The items and values of each round. Events ride with the last round, and per-step outputs with the first.
    std::vector<std::pair<std::size_t, std::size_t>> rounds;
    for (const std::vector<int>& degrees : shape.step) {
        rounds.emplace_back(std::accumulate(degrees.begin(), degrees.end(), 0), degrees.size());
    }
    rounds.resize(std::max<std::size_t>(rounds.size(), 1));
    rounds.back().first += shape.activities + shape.kept;
    rounds.front().second += per_step;

    // Counting time and bytes, a ciphertext costs much the same either way, and a product a thirty-second of that.
    const auto cost = [&](const Layout& layout) {
        std::size_t up = 0;
        std::size_t down = 0;
        for (const auto& [items, values] : rounds) {
            up += layout.uploads(items);
            down += layout.downloads(values);
        }
        return std::pair(32 * (up + down) + up * layout.downloads(tallies), up);
    };
    const auto all_blocks = static_cast<std::uint32_t>(ring::degree / lanes);
    Layout best{lanes, 1, all_blocks};
    auto least = cost(best);
    // Of the group counts that leave the same number of blocks, only the highest can win.
    for (std::uint32_t groups = 2; groups <= all_blocks; ++groups) {
        const std::uint32_t blocks = all_blocks / groups;
        groups = all_blocks / blocks;
        const Layout layout{lanes, groups, blocks};
        if (const auto found = cost(layout); found < least) {
            best = layout;
            least = found;
        }
    }
    return best;
}

}  // namespace blindfit::bfv
