#include "engine/bfv/common/layout.hpp"

#include <algorithm>
#include <utility>

#include "engine/bfv/common/wire.hpp"
#include "program/reads.hpp"
#include "ring/products.hpp"

namespace blindfit::bfv {
namespace {

/// The bytes that a line of 100 Mbit/s carries while the parties work on one upload, download or product.
constexpr std::size_t upload_work = 1200;
constexpr std::size_t download_work = 2000;
constexpr std::size_t product_work = 120;
constexpr std::size_t usual_reads = 24;

static_assert(ring::degree / least_slots <= ring::max_slices);

void put_block(const Layout& layout, std::span<std::uint32_t> slots, std::size_t slice, std::size_t group,
               std::size_t block, RowView row) {
    const std::size_t stride = layout.stride();
    assert(slots.size() == ring::degree && slice < stride && group < layout.groups);
    assert(row.size() == 1 || row.size() >= layout.lanes);
    std::uint32_t* const first = &slots[(group * layout.blocks + block) * layout.lanes * stride + slice];
    const std::size_t step = row.size() == 1 ? 0 : 1;
    for (std::size_t lane = 0, lanes = layout.lanes; lane < lanes; ++lane) {
        first[lane * stride] = row[lane * step];
    }
}

}  // namespace

std::uint64_t Layout::bytes_up(std::size_t items) const {
    const std::size_t rest = slices(items) % stride();
    return std::uint64_t{slices(items) / stride()} * upload_bytes() + (rest == 0 ? 0 : upload_bytes(rest * size));
}

void Layout::put_item(std::span<std::uint32_t> slots, std::size_t position, RowView row) const {
    for (std::size_t group = 0; group < groups; ++group) {
        put_block(*this, slots, position / blocks, group, position % blocks, row);
    }
}

void Layout::put_multiplier(std::span<std::uint32_t> slots, std::size_t position, std::size_t group,
                            RowView row) const {
    put_block(*this, slots, stride() - 1 - position / blocks, group, position % blocks, row);
}

void Layout::decode(ring::Residues& values) const {
    const std::size_t step = stride();
    for (std::size_t first = 0; step > 1 && first < ring::degree; first += step) {
        std::fill_n(&values[first + 1], step - 1, 0);
    }
    ring::forward(ring::plain_index, values);
    for (std::size_t slot = 0; step > 1 && slot < size; ++slot) {
        values[slot] = values[slot * step];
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

Layout choose_layout(const Shape& shape, std::uint32_t lanes, std::size_t digit_items) {
    const std::size_t per_step = std::ranges::count(shape.outputs, OutputKind::per_step, &Output::kind);
    const std::size_t tallies = shape.outputs.size() - per_step;
    // The items and values of each round. Events ride with the last round, and per-step outputs with the first.
    std::vector<std::pair<std::size_t, std::size_t>> rounds;
    for (const std::vector<int>& degrees : shape.step) {
        std::size_t items = 0;
        for (const int degree : degrees) {
            const bool passes = rounds.size() < shape.passing && degree <= max_passing_degree;
            items += degree == by_digits ? digit_items : degree - (passes ? 1 : 0);
        }
        rounds.emplace_back(items, degrees.size());
    }
    rounds.resize(std::max<std::size_t>(rounds.size(), 1));
    rounds.back().first += shape.step_inputs();
    rounds.front().second += per_step;

    // In 64 bits, so that a browser chooses as its server does.
    const auto cost = [&](const Layout& layout) {
        std::uint64_t up = 0;
        std::uint64_t down = 0;
        std::uint64_t bytes_up = 0;
        for (const auto& [items, values] : rounds) {
            up += layout.uploads(items);
            bytes_up += layout.bytes_up(items);
            down += layout.downloads(values);
        }
        const std::uint64_t products =
            up * layout.downloads(tallies) + down * std::min<std::uint64_t>(up, layout.groups * usual_reads);
        return std::pair(bytes_up + up * upload_work + down * (download_bytes(layout.size) + download_work) +
                             products * product_work,
                         up);
    };
    Layout best{lanes, 1, static_cast<std::uint32_t>(ring::degree / lanes)};
    auto least = cost(best);
    for (std::uint32_t size = ring::degree; size >= std::max(lanes, least_slots); size /= 2) {
        const std::uint32_t all_blocks = size / lanes;
        // Of the group counts that leave the same number of blocks, only the highest can win.
        for (std::uint32_t groups = 1; groups <= all_blocks; ++groups) {
            const std::uint32_t blocks = all_blocks / groups;
            groups = all_blocks / blocks;
            const Layout layout{lanes, groups, blocks, size};
            if (const auto found = cost(layout); found < least) {
                best = layout;
                least = found;
            }
        }
    }
    return best;
}

}  // namespace blindfit::bfv
