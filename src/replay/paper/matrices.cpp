#include "replay/paper/matrices.hpp"

#include <algorithm>
#include <cstdint>
#include <map>
#include <numeric>
#include <set>

#include "blindfit/error.hpp"
#include "core/option.hpp"
#include "core/text.hpp"

namespace blindfit {
namespace {

/// Bounds the search itself, since many markings can be met on the way to a few minimal ones.
constexpr std::size_t max_comparisons = 400'000'000;
constexpr std::size_t max_candidates = 20 * max_paper_rows;
constexpr std::size_t no_successor = SIZE_MAX;

/// A marking that enables the activity: fire `transition`, then go on as from `successor`.
struct Candidate {
    std::vector<Arc> marking;
    std::uint64_t places = 0;  ///< One bit for each marked place, modulo 64, to rule out most comparisons quickly.
    std::size_t transition = 0;
    std::size_t successor = no_successor;
    bool minimal = true;
};

/// Searches backwards from an activity, breadth first, so that each marking is found with its fewest firings.
class RowSearch {
public:
    RowSearch(const PetriNet& net, StopFlag stop) : net_(net), stop_(stop), silent_producers_(net.places.size()) {
        by_id_.resize(net.transitions.size());
        std::iota(by_id_.begin(), by_id_.end(), 0);
        std::ranges::stable_sort(by_id_, natural_less,
                                 [&](std::size_t index) -> std::string_view { return net.transitions[index].id; });
        for (std::size_t rank = 0; rank < by_id_.size(); ++rank) {
            if (const Transition& transition = net.transitions[by_id_[rank]]; !transition.label) {
                for (const Arc& arc : transition.outputs) {
                    silent_producers_[index_of(arc.place)].push_back(rank);
                }
            }
        }
    }

    ActivityRows rows_of(const std::string& activity) {
        found_.clear();
        minimal_.clear();
        for (const std::size_t index : by_id_) {
            if (net_.transitions[index].label == activity) {
                offer(index, no_successor);
            }
        }
        for (std::size_t next = 0; next < found_.size(); ++next) {
            throw_if_stopped(stop_);
            if (found_[next].minimal) {
                extend(next);
            }
        }
        ActivityRows result{found_.front().transition, {}};
        for (const std::size_t index : minimal_) {
            Enablement& row = result.rows.emplace_back(Enablement{found_[index].marking, {}});
            for (std::size_t at = index; at != no_successor; at = found_[at].successor) {
                row.firings.push_back(found_[at].transition);
            }
        }
        earlier_rows_ += result.rows.size();
        if (earlier_rows_ > max_paper_rows) {
            refuse();
        }
        return result;
    }

private:
    [[noreturn]] static void refuse() {
        throw Error(
            ErrorCode::limit_exceeded,
            compose("the paper's matrices need a row for every way in which silent transitions can enable an activity, "
                    "and this net has too many (the limit is {} rows); use {}, which needs no matrices",
                    max_paper_rows, option::counting.with("standard")));
    }

    void extend(std::size_t successor) {
        std::set<std::size_t> producers;
        for (const Arc& arc : found_[successor].marking) {
            const auto& transitions = silent_producers_[index_of(arc.place)];
            producers.insert(transitions.begin(), transitions.end());
        }
        for (const std::size_t rank : producers) {
            offer(by_id_[rank], successor);
        }
    }

    [[nodiscard]] Candidate before(std::size_t transition, std::size_t successor) {
        std::map<PlaceId, int> needed;
        if (successor != no_successor) {
            for (const Arc& arc : found_[successor].marking) {
                needed[arc.place] = arc.weight;
            }
            for (const Arc& arc : net_.transitions[transition].outputs) {
                needed[arc.place] = std::max(needed[arc.place] - arc.weight, 0);
            }
        }
        for (const Arc& arc : net_.transitions[transition].inputs) {
            needed[arc.place] += arc.weight;
        }
        comparisons_ += 32 * needed.size();  // Roughly what building the marking costs.
        Candidate candidate{.transition = transition, .successor = successor};
        for (const auto& [place, tokens] : needed) {
            if (tokens > 0) {
                candidate.marking.push_back({place, tokens});
                candidate.places |= std::uint64_t{1} << (index_of(place) % 64);
            }
        }
        return candidate;
    }

    bool covers(const Candidate& large, const Candidate& small) {
        ++comparisons_;
        if ((small.places & ~large.places) != 0) {
            return false;
        }
        auto held = large.marking.begin();
        for (const Arc& arc : small.marking) {
            for (; held != large.marking.end() && held->place < arc.place; ++held) {
                ++comparisons_;
            }
            if (held == large.marking.end() || held->place != arc.place || held->weight < arc.weight) {
                return false;
            }
        }
        return true;
    }

    void offer(std::size_t transition, std::size_t successor) {
        if (comparisons_ > max_comparisons || found_.size() > max_candidates || minimal_.size() > 2 * max_paper_rows) {
            refuse();
        }
        Candidate candidate = before(transition, successor);
        if (std::ranges::any_of(minimal_, [&](std::size_t known) { return covers(candidate, found_[known]); })) {
            return;
        }
        std::erase_if(minimal_, [&](std::size_t known) {
            found_[known].minimal = !covers(found_[known], candidate);
            return !found_[known].minimal;
        });
        minimal_.push_back(found_.size());
        found_.push_back(std::move(candidate));
    }

    const PetriNet& net_;
    StopFlag stop_;
    std::vector<std::size_t> by_id_;  ///< The transitions. Ties go by id, so that a file's order changes no result.
    std::vector<std::vector<std::size_t>> silent_producers_;  ///< For each place, positions in `by_id_`.
    std::vector<Candidate> found_;
    std::vector<std::size_t> minimal_;  ///< Positions in `found_`, rising.
    std::size_t earlier_rows_ = 0;
    std::size_t comparisons_ = 0;
};

}  // namespace

PaperMatrices compute_matrices(const PetriNet& net, StopFlag stop) {
    RowSearch search(net, stop);
    PaperMatrices matrices;
    for (const std::string& activity : net.activities()) {
        matrices.push_back(search.rows_of(activity));
    }
    return matrices;
}

std::vector<int> effect_of(const PetriNet& net, const Enablement& row) {
    std::vector<int> effect(net.places.size());
    for (const std::size_t transition : row.firings) {
        for (const Arc& arc : net.transitions[transition].inputs) {
            effect[index_of(arc.place)] -= arc.weight;
        }
        for (const Arc& arc : net.transitions[transition].outputs) {
            effect[index_of(arc.place)] += arc.weight;
        }
    }
    return effect;
}

}  // namespace blindfit
