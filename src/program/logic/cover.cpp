#include "program/logic/cover.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace blindfit {
namespace {

constexpr int no_deadline = std::numeric_limits<int>::max();

/// The usual method for mapping to lookup tables: first the fewest rounds, then passes that lower the price of each
/// gate without missing its deadline.
class Chooser {
public:
    Chooser(const CutChoices& cuts, const std::vector<std::uint32_t>& roots, const Prices& prices)
        : cuts_(&cuts), roots_(&roots), prices_(prices), nodes_(cuts.size()) {
        for (std::uint32_t node = 0; node < cuts.size(); ++node) {
            if (!cuts[node].empty()) {
                gates_.push_back(node);
            }
        }
        count_readers(no_deadline);
        choose_all([&](const Cut& cut) { return std::pair(static_cast<double>(round_of(cut)), shared_price(cut)); });
    }

    [[nodiscard]] int rounds() const {
        int last = 0;
        for (const std::uint32_t root : *roots_) {
            last = std::max(last, nodes_[root].round);
        }
        return last;
    }

    /// Lowers the price within this many rounds, and returns it.
    double economise(int deadline) {
        for (int pass = 0; pass < 2; ++pass) {
            count_readers(deadline);
            choose_all(
                [&](const Cut& cut) { return std::pair(shared_price(cut), static_cast<double>(round_of(cut))); });
        }
        for (int pass = 0; pass < 2; ++pass) {
            count_readers(deadline);
            for (const std::uint32_t gate : gates_) {
                choose_by_exact_price(gate);
            }
        }
        count_readers(deadline);
        double price = prices_.round * rounds();
        for (const std::uint32_t gate : gates_) {
            price += nodes_[gate].readers > 0 ? prices_.of(chosen(gate)) : 0;
        }
        return price;
    }

    [[nodiscard]] std::vector<int> choices() const {
        std::vector<int> cover(nodes_.size(), not_covered);
        for (const std::uint32_t gate : gates_) {
            cover[gate] = nodes_[gate].readers > 0 ? nodes_[gate].choice : not_covered;
        }
        return cover;
    }

private:
    struct Node {
        int choice = 0;  ///< The first cut is the plain one, which always has a sum.
        int round = 0;
        int deadline = no_deadline;
        int readers = 0;
        double usual_readers = 1;
        double share = 0;  ///< Of the price of this node and all below it, for each reader.
    };

    [[nodiscard]] const Cut& chosen(std::uint32_t gate) const { return (*cuts_)[gate][nodes_[gate].choice]; }

    [[nodiscard]] int round_of(const Cut& cut) const {
        int round = 0;
        for_each_operand(cut, [&](std::uint32_t leaf) { round = std::max(round, nodes_[leaf].round); });
        return round + (cut.needs_lookup() ? 1 : 0);
    }

    [[nodiscard]] double shared_price(const Cut& cut) const {
        double price = prices_.of(cut);
        for_each_operand(cut, [&](std::uint32_t leaf) { price += nodes_[leaf].share; });
        return price;
    }

    template <typename Rank>
    void choose(std::uint32_t gate, const Rank& rank) {
        Node& node = nodes_[gate];
        std::optional<std::pair<double, double>> best;
        for (int i = 0; i < std::ssize((*cuts_)[gate]); ++i) {
            const Cut& cut = (*cuts_)[gate][i];
            if (cut.sum && round_of(cut) <= node.deadline) {
                if (const auto value = rank(cut); !best || value < *best) {
                    best = value;
                    node.choice = i;
                }
            }
        }
        node.round = round_of(chosen(gate));
        node.share = shared_price(chosen(gate)) / node.usual_readers;
    }

    template <typename Rank>
    void choose_all(const Rank& rank) {
        for (const std::uint32_t gate : gates_) {
            choose(gate, rank);
        }
    }

    /// Adds or removes a reader of the cut's operands. Returns the price of all that thereby comes into or out of use.
    double change_readers(const Cut& cut, int change) {
        double price = 0;
        pending_.assign(1, &cut);
        while (!pending_.empty()) {
            const Cut& next = *pending_.back();
            pending_.pop_back();
            price += prices_.of(next);
            for_each_operand(next, [&](std::uint32_t leaf) {
                nodes_[leaf].readers += change;
                if (nodes_[leaf].readers == (change > 0 ? 1 : 0) && !(*cuts_)[leaf].empty()) {
                    pending_.push_back(&chosen(leaf));
                }
            });
        }
        return price;
    }

    void choose_by_exact_price(std::uint32_t gate) {
        const bool in_use = nodes_[gate].readers > 0;
        if (in_use) {
            change_readers(chosen(gate), -1);
        }
        choose(gate, [&](const Cut& cut) {
            change_readers(cut, 1);
            return std::pair(change_readers(cut, -1), static_cast<double>(round_of(cut)));
        });
        if (in_use) {
            change_readers(chosen(gate), 1);
        }
    }

    void count_readers(int deadline) {
        for (Node& node : nodes_) {
            node.readers = 0;
            node.deadline = no_deadline;
        }
        for (const std::uint32_t root : *roots_) {
            ++nodes_[root].readers;
            nodes_[root].deadline = deadline;
        }
        for (auto gate = gates_.rbegin(); gate != gates_.rend(); ++gate) {
            if (nodes_[*gate].readers > 0) {
                const int due = nodes_[*gate].deadline - (chosen(*gate).needs_lookup() ? 1 : 0);
                for_each_operand(chosen(*gate), [&](std::uint32_t leaf) {
                    ++nodes_[leaf].readers;
                    nodes_[leaf].deadline = std::min(nodes_[leaf].deadline, due);
                });
            }
            nodes_[*gate].usual_readers = std::max(1.0, (nodes_[*gate].usual_readers + 2 * nodes_[*gate].readers) / 3);
        }
    }

    const CutChoices* cuts_;
    const std::vector<std::uint32_t>* roots_;
    Prices prices_;
    std::vector<Node> nodes_;
    std::vector<std::uint32_t> gates_;
    std::vector<const Cut*> pending_;
};

}  // namespace

Cover choose_cover(const CutChoices& cuts, const std::vector<std::uint32_t>& roots, const Prices& prices) {
    const Chooser fastest(cuts, roots, prices);
    const int fewest = fastest.rounds();
    Cover best;
    for (int slack = 0; slack <= fewest; slack += 1 + slack / 2) {
        Chooser chooser = fastest;
        if (const double price = chooser.economise(fewest + slack); slack == 0 || price < best.price) {
            best = {chooser.choices(), chooser.rounds(), price};
        }
    }
    return best;
}

}  // namespace blindfit
