#include "program/logic/weights.hpp"

#include <bit>

namespace blindfit {
namespace {

/// The partial sums met among patterns that agree on every leaf still without a weight, as bits around `zero`.
struct Sums {
    std::uint64_t set = 0;
    std::uint64_t unset = 0;
};
constexpr int zero = 32;
using Groups = std::array<Sums, std::size_t{1} << max_leaves>;

int spread(std::uint64_t sums) {
    return sums == 0 ? 0 : std::bit_width(sums) - 1 - std::countr_zero(sums);
}

/// Branch and bound, one leaf at a time. Later weights move a group's sums together, so a clash or a spread within a
/// group is final.
class Search {
public:
    Search(const Patterns& patterns, int max_weight, int max_degree)
        : leaves_(patterns.leaves), max_weight_(max_weight), degree_to_beat_(max_degree + 1) {
        for (std::size_t pattern = 0; pattern < std::size_t{1} << leaves_; ++pattern) {
            groups_[0][pattern] = {(patterns.set >> pattern & 1) << zero, (patterns.unset >> pattern & 1) << zero};
            for (std::size_t leaf = 0; leaf < leaves_; ++leaf) {
                const std::size_t raised = pattern | std::size_t{1} << leaf;
                raises_[leaf] |= (patterns.unset >> pattern & patterns.set >> raised & 1) != 0;
                lowers_[leaf] |= (patterns.set >> pattern & patterns.unset >> raised & 1) != 0;
            }
        }
        weigh(0);
    }

    [[nodiscard]] const std::optional<WeightedSum>& best() const { return best_; }

private:
    void weigh(std::size_t leaf) {
        if (leaf == leaves_) {
            const Sums& sums = groups_[leaf][0];
            const int low = std::countr_zero(sums.set | sums.unset);
            degree_to_beat_ = spread(sums.set | sums.unset);
            best_ = {weights_, {low - zero, low - zero + degree_to_beat_}, sums.set >> low};
            return;
        }
        // A leaf that only ever raises the function gets a positive weight. That can miss a narrower sum, not a right
        // one.
        for (int size = 0; size <= max_weight_; ++size) {
            if ((raises_[leaf] || !lowers_[leaf]) && merge(leaf, size)) {
                weigh(leaf + 1);
            }
            if (size > 0 && (lowers_[leaf] || !raises_[leaf]) && merge(leaf, -size)) {
                weigh(leaf + 1);
            }
        }
    }

    bool merge(std::size_t leaf, int weight) {
        weights_[leaf] = weight;
        for (std::size_t group = 0; group < std::size_t{1} << (leaves_ - leaf - 1); ++group) {
            const Sums& without = groups_[leaf][2 * group];
            const Sums& with = groups_[leaf][2 * group + 1];
            const Sums sums{without.set | std::rotl(with.set, weight), without.unset | std::rotl(with.unset, weight)};
            // Keeping clear of the word's ends means that no rotation ever wraps.
            constexpr std::uint64_t ends = 0xff000000000000ff;
            const std::uint64_t all = sums.set | sums.unset;
            if ((sums.set & sums.unset) != 0 || (all & ends) != 0 || spread(all) >= degree_to_beat_) {
                return false;
            }
            groups_[leaf + 1][group] = sums;
        }
        return true;
    }

    std::size_t leaves_;
    int max_weight_;
    int degree_to_beat_;
    std::array<bool, max_leaves> raises_{};
    std::array<bool, max_leaves> lowers_{};
    std::array<Groups, max_leaves + 1> groups_;
    std::array<int, max_wide_leaves> weights_{};
    std::optional<WeightedSum> best_;
};

}  // namespace

std::optional<WeightedSum> find_weights(const Patterns& patterns, int max_weight, int max_degree) {
    return Search(patterns, std::min(max_weight, 8), std::min(max_degree, max_sum_degree)).best();
}

}  // namespace blindfit
