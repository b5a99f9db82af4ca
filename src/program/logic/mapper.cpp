#include "program/logic/mapper.hpp"

#include <algorithm>
#include <utility>

#include "program/logic/find_cuts.hpp"
#include "program/logic/shorten.hpp"

namespace blindfit {
namespace {

/// Above this many nodes, the solver's examples take too long.
constexpr std::size_t large_graph = 1000;

struct Mapping {
    std::vector<Bit> roots;
    CutChoices cuts;
    Cover cover;
};

/// Chooses until every chosen cut survives its proof. Each pass settles more cuts, so it ends.
Mapping map_as_it_is(Logic& logic, const std::vector<Bit>& roots, CutWeigher& weigher, const MapperOptions& options) {
    constexpr int most_cautious_passes = 3;
    const bool is_cautious = options.rebuilds && logic.size() > large_graph;
    const auto prove = is_cautious ? &CutWeigher::prove_cautiously : &CutWeigher::prove;
    std::vector<std::uint32_t> root_nodes(roots.size());
    std::ranges::transform(roots, root_nodes.begin(), &Bit::node);
    CutChoices cuts = find_cuts(logic, roots, weigher, options);
    for (int pass = 1;; ++pass) {
        Cover cover = choose_cover(cuts, root_nodes, options.prices);
        bool stands = true;
        for (std::uint32_t gate = 0; gate < cuts.size(); ++gate) {
            throw_if_stopped(options.stop);
            const int choice = cover.choices[gate];
            stands = (choice == not_covered || (weigher.*prove)(logic, gate, cuts[gate][choice])) && stands;
        }
        if (stands) {
            if (getenv("DBG")) fprintf(stderr, "gates %zu rounds %d price %.0f effort %lu\n", logic.size(), cover.rounds, cover.price - options.prices.round * cover.rounds, logic.budget().spent()/1000000);
            return {roots, std::move(cuts), std::move(cover)};
        }
        for (std::uint32_t gate = 0; gate < cuts.size(); ++gate) {
            for (Cut& cut : cuts[gate]) {
                if (cut.sum && !cut.proved && !is_cautious) {
                    weigher.observe(logic, gate, cut);
                } else if (!cut.proved && is_cautious && pass == most_cautious_passes) {
                    cut.sum.reset();
                }
            }
        }
    }
}

/// Tries the gates as they are, then ever shorter chains for as long as that pays.
Mapping cheapest_mapping(Logic& logic, const std::vector<Bit>& roots, const MapperOptions& options) {
    CutWeigher weigher(options.max_weight, options.max_degree);
    Mapping best = map_as_it_is(logic, roots, weigher, options);
    const auto is_worth_trying = [&] {
        return options.rebuilds && logic.budget().is_plentiful() &&
               (best.cover.rounds - 2) * options.prices.round > best.cover.price / 10;
    };
    std::unique_ptr<Logic> best_logic;
    for (bool gained = true; std::exchange(gained, false) && is_worth_trying();) {
        const ChainShortener shortener(best_logic ? *best_logic : logic, best.roots);
        for (const int depth : {shortener.least_depth(), shortener.least_depth() + 2}) {
            if (depth < shortener.plain_depth() && is_worth_trying()) {
                std::unique_ptr<Logic> shorter = logic.without_gates();
                Mapping other = map_as_it_is(*shorter, shortener.build(*shorter, depth), weigher, options);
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
