#include "program/logic/threshold.hpp"

#include <algorithm>

namespace blindfit {

Threshold Threshold::operator!() const {
    Threshold negation = *this;
    std::ranges::for_each(negation.terms_, [](auto& term) { term.first = !term.first; });
    negation.least_ = total_ - least_ + 1;
    return negation;
}

std::optional<Threshold> Threshold::both(const Threshold& left, const Threshold& right, int max_degree) {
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

Cut Threshold::cut() const {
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

}  // namespace blindfit
