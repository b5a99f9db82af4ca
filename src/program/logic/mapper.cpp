#include "program/logic/mapper.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "program/logic/shorten.hpp"
#include "program/logic/tracked_count.hpp"

namespace blindfit {
namespace {

struct Mapping {
    std::vector<Bit> roots;
    CutChoices cuts;
    Cover cover;
};

/// A threshold's range takes no account of leaves that exclude each other. This proves a narrower one where it can.
void narrow_thresholds(Logic& logic, CutChoices& cuts, Cover& cover, const Prices& prices) {
    for (std::uint32_t gate = 0; gate < cuts.size(); ++gate) {
        if (cover.choices[gate] == not_covered || !cuts[gate][cover.choices[gate]].is_threshold) {
            continue;
        }
        Cut& cut = cuts[gate][cover.choices[gate]];
        TrackedCount count(logic, {});
        for (std::size_t leaf = 0; leaf < cut.leaves.count; ++leaf) {
            count.add_if({cut.leaves.nodes[leaf], false}, cut.sum->weights[leaf]);
        }
        const Range proved{std::max(count.range().low, cut.sum->range.low),
                           std::min(count.range().high, cut.sum->range.high)};
        cover.price -= prices.of(cut);
        cut.sum->table >>= proved.low - cut.sum->range.low;
        cut.sum->range = proved;
        cover.price += prices.of(cut);
    }
}

/// Chooses until every chosen cut survives its proof. Each pass settles more cuts, so it ends.
Mapping map_as_it_is(Logic& logic, const std::vector<Bit>& roots, CutWeigher& weigher, const MapperOptions& options) {
    std::vector<std::uint32_t> root_nodes(roots.size());
    std::ranges::transform(roots, root_nodes.begin(), &Bit::node);
    CutChoices cuts = find_cuts(logic, roots, weigher, options);
    while (true) {
        Cover cover = choose_cover(cuts, root_nodes, options.prices);
        bool stands = true;
        for (std::uint32_t gate = 0; gate < cuts.size(); ++gate) {
            throw_if_stopped(options.stop);
            const int choice = cover.choices[gate];
            stands = (choice == not_covered || weigher.prove(logic, gate, cuts[gate][choice])) && stands;
        }
        if (stands) {
            if (options.rebuilds && logic.size() <= large_graph) {
                narrow_thresholds(logic, cuts, cover, options.prices);
            }
            return {roots, std::move(cuts), std::move(cover)};
        }
        for (std::uint32_t gate = 0; gate < cuts.size(); ++gate) {
            for (Cut& cut : cuts[gate]) {
                if (cut.sum && !cut.proved) {
                    weigher.observe(logic, gate, cut);
                }
            }
        }
    }
}

/// The search for cuts is greedy, so no one setting suits every graph. A large one has the budget for the first few.
struct Attempt {
    bool sums_are_free;
    int slack;      ///< Above the least depth.
    int narrowing;  ///< Of the widest thresholds, which can crowd out cheaper cuts.
};
constexpr std::array<Attempt, 5> attempts{{{false, 2, 0}, {false, 0, 0}, {true, 1, 12}, {false, 2, 14}, {true, 0, 0}}};

/// Tries the gates as they are, then ever shorter chains for as long as that pays.
Mapping cheapest_mapping(Logic& logic, const std::vector<Bit>& roots, const MapperOptions& options) {
    CutWeigher weigher(options.max_weight, options.max_degree);
    std::unique_ptr<Logic> best_logic;
    std::vector<Bit> first_roots = roots;
    // Very long chains are not worth mapping as they are.
    if (options.rebuilds && logic.size() > 3 * large_graph) {
        if (const ChainShortener shortener(logic, roots, false);
            shortener.plain_depth() > 10 * shortener.least_depth()) {
            best_logic = logic.without_gates();
            first_roots = shortener.build(*best_logic, shortener.least_depth() + attempts.front().slack);
        }
    }
    Mapping best = map_as_it_is(best_logic ? *best_logic : logic, first_roots, weigher, options);
    const auto is_worth_trying = [&] {
        return options.rebuilds && logic.budget().allows_another_attempt() &&
               (best.cover.rounds - 2) * options.prices.round > best.cover.price / 10;
    };
    for (bool gained = true; std::exchange(gained, false) && is_worth_trying();) {
        const Logic& start = best_logic ? *best_logic : logic;
        const std::array shorteners{ChainShortener(start, best.roots, false), ChainShortener(start, best.roots, true)};
        for (const auto& [sums_are_free, slack, narrowing] : attempts) {
            const ChainShortener& shortener = shorteners.at(sums_are_free ? 1 : 0);
            MapperOptions varied = options;
            varied.max_wide_degree -= narrowing;
            if (const int depth = shortener.least_depth() + slack;
                depth < shortener.plain_depth() && is_worth_trying()) {
                std::unique_ptr<Logic> shorter = logic.without_gates();
                Mapping other = map_as_it_is(*shorter, shortener.build(*shorter, depth), weigher, varied);
                if (other.cover.price < best.cover.price) {
                    gained = gained || other.cover.rounds < best.cover.rounds;
                    best = std::move(other);
                    best_logic = std::move(shorter);
                }
            }
        }
    }
    return best;
}

}  // namespace

std::map<Bit, Linear> map_to_lookups(Logic& logic, const std::vector<Bit>& roots, const std::map<Bit, Linear>& inputs,
                                     CircuitBuilder& builder, const MapperOptions& options) {
    const Mapping mapping = cheapest_mapping(logic, roots, options);
    std::map<Bit, Linear> values = inputs;
    values[never] = 0;
    for (std::uint32_t gate = 0; gate < mapping.cuts.size(); ++gate) {
        if (mapping.cover.choices[gate] == not_covered) {
            continue;
        }
        const Cut& cut = mapping.cuts[gate][mapping.cover.choices[gate]];
        Linear total;
        for (std::size_t leaf = 0; leaf < cut.leaves.count; ++leaf) {
            if (const int weight = cut.sum->weights[leaf]; weight != 0) {
                total += weight * values.at({cut.leaves.nodes[leaf], false});
            }
        }
        values[{gate, false}] = builder.lookup(total, cut.sum->range, [&](int x) { return cut.sum->value(x) ? 1 : 0; });
    }
    std::map<Bit, Linear> results;
    for (std::size_t i = 0; i < roots.size(); ++i) {
        const Bit root = mapping.roots[i];
        results[roots[i]] = root.negated() ? 1 - values.at(!root) : values.at(root);
    }
    return results;
}

}  // namespace blindfit
