#include <fmt/format.h>

#include <algorithm>

#include "model/bpmn/stages.hpp"

// A BPMN process is complete when no token is left, however many ends were reached. A net needs one final marking.
namespace blindfit::model::bpmn {
namespace {

/// The search can take exponential time, so it gives up after looking at this many arcs or places.
constexpr std::int64_t search_budget = 20'000'000;

using Thread = std::vector<bool>;  ///< For each place, whether it belongs.

int weight_in(const Thread& thread, const std::vector<Arc>& arcs) {
    int weight = 0;
    for (const Arc& arc : arcs) {
        weight += thread[index_of(arc.place)] ? arc.weight : 0;
    }
    return weight;
}

class ThreadFinder {
public:
    explicit ThreadFinder(const PetriNet& net) : net_(net), producers_(net.places.size()) {
        for (const Transition& transition : net.transitions) {
            for (const Arc& arc : transition.outputs) {
                producers_[index_of(arc.place)].push_back(&transition);
            }
        }
    }

    /// Grows a thread backwards from an end, trying each input of a join in turn. Leaves it as it was on failure.
    bool extend(Thread& thread, const Transition& end) {
        std::vector<Attempt> attempts{{thread, {&end}}};
        while (!attempts.empty() && budget_ > 0) {
            Attempt attempt = std::move(attempts.back());
            attempts.pop_back();
            if (follow(attempt, attempts) && initial_tokens(attempt.thread) == 1) {
                thread = std::move(attempt.thread);
                return true;
            }
        }
        return false;
    }

private:
    struct Attempt {
        Thread thread;
        std::vector<const Transition*> open;  ///< Transitions that must take the thread's token.
    };

    void add(Attempt& attempt, PlaceId place) const {
        attempt.thread[index_of(place)] = true;
        const std::vector<const Transition*>& producers = producers_[index_of(place)];
        attempt.open.insert(attempt.open.end(), producers.begin(), producers.end());
    }

    /// Takes the first input of each open transition, and leaves the others as alternatives.
    bool follow(Attempt& attempt, std::vector<Attempt>& alternatives) {
        while (!attempt.open.empty()) {
            const Transition& transition = *attempt.open.back();
            attempt.open.pop_back();
            budget_ -= std::ssize(transition.inputs) + std::ssize(transition.outputs);
            if (budget_ <= 0 || weight_in(attempt.thread, transition.outputs) > 1) {
                return false;
            }
            if (weight_in(attempt.thread, transition.inputs) > 0) {
                continue;
            }
            for (std::size_t i = transition.inputs.size() - 1; i > 0 && budget_ > 0; --i) {
                add(alternatives.emplace_back(attempt), transition.inputs[i].place);
                budget_ -= std::ssize(attempt.thread) / 8 + std::ssize(alternatives.back().open) + 32;
            }
            add(attempt, transition.inputs[0].place);
        }
        return true;
    }

    int initial_tokens(const Thread& thread) {
        int tokens = 0;
        for (std::size_t place = 0; place < thread.size(); ++place) {
            tokens += thread[place] ? net_.places[place].initial_tokens : 0;
        }
        budget_ -= std::ssize(thread) / 8;
        return tokens;
    }

    const PetriNet& net_;
    std::vector<std::vector<const Transition*>> producers_;
    std::int64_t budget_ = search_budget;
};

/// Threads through as many ends as can have one. Each takes in all the ends that it can, so that its final place is
/// filled at an end and not on the way.
std::vector<Thread> find_threads(Draft& draft) {
    std::vector<const Transition*> ends;
    for (const Transition& transition : draft.net.transitions) {
        if (transition.outputs.empty()) {
            ends.push_back(&transition);
        }
    }
    if (ends.empty()) {
        draft.fail("the process never ends; lead a flow to an end event");
    }
    ThreadFinder finder(draft.net);
    std::vector<Thread> threads;
    std::vector<std::string> loose;
    for (const Transition* end : ends) {
        if (std::ranges::any_of(threads, [&](const Thread& thread) { return weight_in(thread, end->inputs) > 0; })) {
            continue;
        }
        Thread thread(draft.net.places.size());
        if (finder.extend(thread, *end)) {
            for (const Transition* other : ends) {
                finder.extend(thread, *other);
            }
            threads.push_back(std::move(thread));
        } else if (!end->label) {
            loose.push_back(end->id);
        }
    }
    if (!loose.empty()) {
        draft.warn(
            fmt::format("one case may end more than once by way of {}, with no activity to show it, so true runs "
                        "may be reported with remaining tokens; join the parallel branches before they end",
                        quote_some(loose)));
    }
    return threads;
}

}  // namespace

void add_final_places(Draft& draft) {
    std::vector<Thread> threads = find_threads(draft);
    for (std::size_t i = 0; i < threads.size(); ++i) {
        const PlaceId end = draft.add_place(i == 0 ? "(end)" : fmt::format("(end {})", i + 1));
        draft.net.places.back().final_tokens = 1;
        threads[i].resize(draft.net.places.size());  // It now meets arcs to the earlier final places.
        for (Transition& transition : draft.net.transitions) {
            if (weight_in(threads[i], transition.inputs) > weight_in(threads[i], transition.outputs)) {
                transition.outputs.push_back({end});
            }
        }
    }
    if (threads.empty()) {
        // A final marking may not be empty. This token never moves, so a run still fits when no other is left.
        draft.net.places.push_back({"(case)", 1, 1});
    }
}

}  // namespace blindfit::model::bpmn
