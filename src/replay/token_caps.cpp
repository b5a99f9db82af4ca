#include "replay/token_caps.hpp"

#include <algorithm>
#include <string>
#include <unordered_set>

#include "blindfit/error.hpp"
#include "core/option.hpp"
#include "core/text.hpp"
#include "program/logic/solver.hpp"

namespace blindfit {
namespace {

/// Stands for any number of tokens above max_token_cap.
constexpr int unbounded = 127;

/// Bounds from sets of places whose tokens no firing can add to. They cover the usual sound nets of any size.
std::vector<int> structural_bounds(const PetriNet& net) {
    Solver solver;
    std::vector<int> in_set;
    std::vector<int> marked;
    for (const Place& place : net.places) {
        in_set.push_back(solver.new_variable());
        if (place.initial_tokens > 0) {
            marked.push_back(in_set.back());
        }
    }
    solver.at_most_one(marked);
    for (const Transition& transition : net.transitions) {
        std::vector<int> outputs;
        for (const Arc& output : transition.outputs) {
            outputs.push_back(in_set[index_of(output.place)]);
            std::vector<int> paid_for{-outputs.back()};
            for (const Arc& input : transition.inputs) {
                if (input.weight >= output.weight) {
                    paid_for.push_back(in_set[index_of(input.place)]);
                }
            }
            solver.add_clause(paid_for);
        }
        solver.at_most_one(outputs);
    }
    std::vector<int> bounds(net.places.size(), unbounded);
    for (std::size_t place = 0; place < bounds.size(); ++place) {
        if (bounds[place] == unbounded && solver.solve({&in_set[place], 1}) == Solver::Answer::possible) {
            int tokens = 0;
            for (std::size_t member = 0; member < bounds.size(); ++member) {
                tokens += solver.value(in_set[member]) ? net.places[member].initial_tokens : 0;
            }
            for (std::size_t member = 0; member < bounds.size(); ++member) {
                bounds[member] = solver.value(in_set[member]) ? std::min(bounds[member], tokens) : bounds[member];
            }
        }
    }
    return bounds;
}

/// Karp and Miller's coverability search, with a limit on its work.
class Exploration {
public:
    explicit Exploration(const PetriNet& net) : most_(net.places.size()) {
        Marking initial;
        for (const Place& place : net.places) {
            initial.push_back(static_cast<char>(place.initial_tokens));
        }
        visit(std::move(initial), 0);
        for (; expanded_ < found_.size() && work_ < max_work; ++expanded_) {
            for (const Transition& transition : net.transitions) {
                fire(transition);
            }
        }
    }

    [[nodiscard]] bool complete() const { return expanded_ == found_.size(); }
    [[nodiscard]] int most_tokens(std::size_t place) const { return most_[place]; }

private:
    using Marking = std::string;  ///< One character for each place.
    struct Found {
        const Marking* marking;
        std::size_t parent;
    };
    static constexpr std::size_t max_work = 30'000'000;

    void fire(const Transition& transition) {
        const Marking& from = *found_[expanded_].marking;
        ++work_;
        if (std::ranges::any_of(transition.inputs,
                                [&](const Arc& arc) { return from[index_of(arc.place)] < arc.weight; })) {
            return;
        }
        Marking to = from;
        const auto change = [&](const Arc& arc, int sign) {
            char& tokens = to[index_of(arc.place)];
            const int next = tokens + sign * arc.weight;
            tokens = static_cast<char>(tokens == unbounded || next > max_token_cap ? unbounded : next);
        };
        std::ranges::for_each(transition.inputs, [&](const Arc& arc) { change(arc, -1); });
        std::ranges::for_each(transition.outputs, [&](const Arc& arc) { change(arc, 1); });
        work_ += to.size();
        if (!seen_.contains(to)) {
            accelerate(to);
            visit(std::move(to), expanded_);
        }
    }

    /// What grew since a marking that this one covers can grow for ever.
    void accelerate(Marking& marking) {
        for (std::size_t at = expanded_;; at = found_[at].parent) {
            const Marking& earlier = *found_[at].marking;
            work_ += marking.size();
            if (std::ranges::equal(earlier, marking, std::less_equal())) {
                std::ranges::transform(marking, earlier, marking.begin(),
                                       [](char now, char then) { return now > then ? char{unbounded} : now; });
            }
            if (at == 0) {
                return;
            }
        }
    }

    void visit(Marking marking, std::size_t parent) {
        std::ranges::transform(most_, marking, most_.begin(), [](int most, int now) { return std::max(most, now); });
        if (const auto [entry, is_new] = seen_.insert(std::move(marking)); is_new) {
            found_.push_back({&*entry, parent});
        }
    }

    std::vector<int> most_;
    std::unordered_set<Marking> seen_;
    std::vector<Found> found_;
    std::size_t expanded_ = 0;
    std::size_t work_ = 0;
};

}  // namespace

TokenCaps token_caps(const PetriNet& net, int least) {
    if (least < 1 || least > max_token_cap) {
        throw Error(ErrorCode::invalid_usage,
                    compose("{} is {}; give a number from 1 to {}", option::token_cap, least, max_token_cap));
    }
    TokenCaps result;
    std::vector<int>& caps = result.caps;
    for (const Place& place : net.places) {
        caps.push_back(std::max({least, place.initial_tokens, place.final_tokens}));
    }
    for (const Transition& transition : net.transitions) {
        for (const auto* arcs : {&transition.inputs, &transition.outputs}) {
            for (const Arc& arc : *arcs) {
                caps[index_of(arc.place)] = std::max(caps[index_of(arc.place)], arc.weight);
            }
        }
    }
    const std::vector<int> bounds = structural_bounds(net);
    if (std::ranges::equal(bounds, caps, std::less_equal())) {
        return result;
    }
    const Exploration exploration(net);
    std::vector<std::string> doubted;
    for (std::size_t place = 0; place < caps.size(); ++place) {
        const int seen = exploration.most_tokens(place);
        const int bound = exploration.complete() ? std::min(seen, bounds[place]) : bounds[place];
        if (bound == unbounded) {
            doubted.push_back(net.places[place].id);
        }
        if (const int needed = bound == unbounded ? seen : bound; needed != unbounded) {
            caps[place] = std::max(caps[place], needed);
        }
    }
    if (!doubted.empty()) {
        result.notes.push_back(
            {Note::Level::warning, compose("no bound could be shown on the tokens in {}; a token above a place's cap "
                                           "ends as remaining, so raise {} if true runs pile up more than {}",
                                           quote_some(doubted), option::token_cap, least)});
    }
    return result;
}

}  // namespace blindfit
