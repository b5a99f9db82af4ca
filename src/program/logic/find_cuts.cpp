#include <algorithm>
#include <utility>

#include "program/logic/mapper.hpp"

namespace blindfit {
namespace {

/// "The weights of the bits that are set reach `least`." A wide and, a wide or, or a short chain of them is one of
/// these. It follows from the gates alone, so it needs no proof.
class Threshold {
public:
    explicit Threshold(Bit bit) : terms_{{bit, 1}} {}

    [[nodiscard]] Threshold operator!() const {
        Threshold negation = *this;
        std::ranges::for_each(negation.terms_, [](auto& term) { term.first = !term.first; });
        negation.least_ = total_ - least_ + 1;
        return negation;
    }

    /// There is none unless one of the two needs all its bits, and the result keeps within a lookup's limits.
    [[nodiscard]] static std::optional<Threshold> both(const Threshold& left, const Threshold& right, int max_degree) {
        const bool left_needs_all = left.least_ == left.total_;
        const Threshold& all = left_needs_all ? left : right;
        const Threshold& other = left_needs_all ? right : left;
        // The other's bits can never make up for one that is missing.
        const int weight = other.total_ - other.least_ + 1;
        const int added = weight * static_cast<int>(all.terms_.size());
        if (all.least_ != all.total_ || other.total_ + added > max_degree ||
            all.terms_.size() + other.terms_.size() > max_wide_leaves) {
            return std::nullopt;
        }
        Threshold result = other;
        std::ranges::for_each(all.terms_, [&](const auto& term) { result.terms_.emplace_back(term.first, weight); });
        result.total_ += added;
        result.least_ += added;
        return result;
    }

    [[nodiscard]] Cut cut() const {
        std::vector<std::pair<Bit, int>> terms = terms_;
        std::ranges::sort(terms);
        Cut cut{.sum = WeightedSum(), .proved = true, .is_threshold = true};
        int negated = 0;
        for (const auto& [bit, weight] : terms) {
            if (cut.leaves.count == 0 || cut.leaves.view().back() != bit.node()) {
                cut.leaves.nodes[cut.leaves.count++] = bit.node();
            }
            cut.sum->weights[cut.leaves.count - 1] += bit.negated() ? -weight : weight;
            negated += bit.negated() ? weight : 0;
        }
        cut.sum->range = {-negated, total_ - negated};
        cut.sum->table = (std::uint64_t{2} << total_) - (std::uint64_t{1} << least_);
        return cut;
    }

private:
    std::vector<std::pair<Bit, int>> terms_;
    int total_ = 1;
    int least_ = 1;
};

/// Lists promising cuts for each gate by uniting those of its operands.
class CutFinder {
public:
    CutFinder(Logic& logic, CutWeigher& weigher, const MapperOptions& options)
        : logic_(logic),
          weigher_(weigher),
          options_(options),
          cuts_(logic.size()),
          best_(logic.size()),
          thresholds_(logic.size()) {}

    CutChoices find(const std::vector<Bit>& roots) && {
        const std::vector<int> readers = logic_.readers(roots);
        for (std::uint32_t node = 0; node < logic_.size(); ++node) {
            if (readers[node] > 0 && logic_.node(node).is_gate()) {
                throw_if_stopped(options_.stop);
                find_for(node, readers[node]);
            }
        }
        return std::move(cuts_);
    }

private:
    /// Of each of the two kinds, early and cheap.
    static constexpr std::size_t cuts_weighed = 16;
    static constexpr std::size_t cuts_kept = 6;

    struct Merit {
        int round = 0;
        double price = 0;
    };
    struct Candidate {
        Cut cut;
        Merit merit;
        std::optional<Threshold> threshold;
    };

    [[nodiscard]] std::vector<Leaves> leaf_sets(Bit operand) const {
        std::vector<Leaves> sets{{{operand.node()}, 1}};
        for (const Cut& cut : cuts_[operand.node()]) {
            if (!cut.is_threshold) {
                sets.push_back(cut.leaves);
            }
        }
        return sets;
    }

    void add_leaf(Merit& merit, std::uint32_t leaf) const {
        merit = {std::max(merit.round, best_[leaf].round), merit.price + best_[leaf].price};
    }

    [[nodiscard]] Merit merit_of(const Cut& cut) const {
        Merit merit{0, options_.prices.of(cut)};
        for_each_operand(cut, [&](std::uint32_t leaf) { add_leaf(merit, leaf); });
        merit.round += cut.needs_lookup() ? 1 : 0;
        return merit;
    }

    /// Keeps the `count` earliest candidates, and the `count` cheapest of the rest.
    static void keep_best(std::vector<Candidate>& candidates, std::size_t count) {
        if (candidates.size() > 2 * count) {
            std::ranges::stable_sort(candidates, {},
                                     [](const Candidate& c) { return std::pair(c.merit.round, c.merit.price); });
            std::stable_sort(candidates.begin() + static_cast<std::ptrdiff_t>(count), candidates.end(),
                             [](const Candidate& a, const Candidate& b) { return a.merit.price < b.merit.price; });
            candidates.resize(2 * count);
        }
    }

    [[nodiscard]] std::vector<Threshold> thresholds_of(Bit operand) const {
        std::vector<Threshold> thresholds{Threshold(operand)};
        for (const Threshold& threshold : thresholds_[operand.node()]) {
            thresholds.push_back(operand.negated() ? !threshold : threshold);
        }
        return thresholds;
    }

    void add_thresholds(std::uint32_t gate, std::vector<Candidate>& candidates) {
        std::vector<Candidate> found;
        const std::vector<Threshold> rights = thresholds_of(logic_.node(gate).right);
        for (const Threshold& left : thresholds_of(logic_.node(gate).left)) {
            for (const Threshold& right : rights) {
                if (std::optional<Threshold> both = Threshold::both(left, right, options_.max_wide_degree)) {
                    const Cut cut = both->cut();
                    found.push_back({cut, merit_of(cut), std::move(both)});
                }
            }
        }
        keep_best(found, cuts_kept);
        for (Candidate& each : found) {
            thresholds_[gate].push_back(*each.threshold);
            candidates.push_back(std::move(each));
        }
    }

    void find_for(std::uint32_t gate, int readers) {
        const Cut plain = plain_cut(logic_.node(gate));
        std::vector<Leaves> unions;
        const std::vector<Leaves> right_sets = leaf_sets(logic_.node(gate).right);
        for (const Leaves& left : leaf_sets(logic_.node(gate).left)) {
            for (const Leaves& right : right_sets) {
                if (const auto leaves = unite(left, right, options_.leaves); leaves && *leaves != plain.leaves) {
                    unions.push_back(*leaves);
                }
            }
        }
        std::sort(unions.begin(), unions.end());
        unions.erase(std::unique(unions.begin(), unions.end()), unions.end());

        std::vector<Candidate> candidates;
        for (const Leaves& leaves : unions) {
            Merit guess{0, options_.prices.degree * static_cast<double>(leaves.count)};
            for (const std::uint32_t leaf : leaves.view()) {
                add_leaf(guess, leaf);
            }
            candidates.push_back({{leaves}, guess});
        }
        keep_best(candidates, cuts_weighed);
        candidates.push_back({{plain.leaves}, {}});  // Cheaper than the plain cut if a pattern never occurs.
        for (Candidate& candidate : candidates) {
            if (is_cautious_) {
                weigher_.weigh_cautiously(logic_, gate, candidate.cut);
            } else {
                weigher_.observe(logic_, gate, candidate.cut);
            }
            candidate.merit = candidate.cut.sum ? merit_of(candidate.cut) : Merit{};
        }
        std::erase_if(candidates, [&](const Candidate& c) {
            return !c.cut.sum || (c.cut.leaves == plain.leaves && c.cut.needs_lookup());
        });
        keep_best(candidates, cuts_kept);
        add_thresholds(gate, candidates);

        cuts_[gate].push_back(plain);
        Merit best = merit_of(plain);
        for (const Candidate& candidate : candidates) {
            cuts_[gate].push_back(candidate.cut);
            best = {std::min(best.round, candidate.merit.round), std::min(best.price, candidate.merit.price)};
        }
        best_[gate] = {best.round, best.price / readers};
    }

    Logic& logic_;
    CutWeigher& weigher_;
    const MapperOptions& options_;
    bool is_cautious_ = options_.rebuilds && logic_.size() > large_graph;
    CutChoices cuts_;
    std::vector<Merit> best_;
    std::vector<std::vector<Threshold>> thresholds_;
};

}  // namespace

CutChoices find_cuts(Logic& logic, const std::vector<Bit>& roots, CutWeigher& weigher, const MapperOptions& options) {
    return CutFinder(logic, weigher, options).find(roots);
}

}  // namespace blindfit
