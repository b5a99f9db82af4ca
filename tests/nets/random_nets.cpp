#include "nets/random_nets.hpp"

#include <algorithm>
#include <deque>
#include <set>

namespace blindfit::testing {
namespace {

using Tokens = std::vector<int>;

Tokens marking_of(const PetriNet& net, int Place::*tokens) {
    Tokens marking(net.places.size());
    std::ranges::transform(net.places, marking.begin(), tokens);
    return marking;
}

std::optional<Tokens> after(Tokens marking, const Transition& transition) {
    for (const Arc& arc : transition.inputs) {
        if ((marking[index_of(arc.place)] -= arc.weight) < 0) {
            return std::nullopt;
        }
    }
    for (const Arc& arc : transition.outputs) {
        marking[index_of(arc.place)] += arc.weight;
    }
    return marking;
}

/// Empty if there are more than a small search can take.
std::set<Tokens> reachable_from(const PetriNet& net, const Tokens& start) {
    std::set<Tokens> seen{start};
    for (std::deque<Tokens> pending{start}; !pending.empty(); pending.pop_front()) {
        for (const Transition& transition : net.transitions) {
            if (const auto next = after(pending.front(), transition); next && seen.insert(*next).second) {
                pending.push_back(*next);
            }
        }
        if (seen.size() > 300) {
            return {};
        }
    }
    return seen;
}

}  // namespace

PetriNet RandomNets::alignable() {
    while (true) {
        const bool is_structured = below(2) == 0;
        PetriNet net = is_structured ? block_structured(3 + below(12)) : arbitrary();
        const std::set<Tokens> markings = reachable_from(net, marking_of(net, &Place::initial_tokens));
        if (markings.size() < 4) {
            continue;
        }
        for (Transition& transition : net.transitions) {
            if (is_structured && transition.label) {
                transition.label =
                    below(6) == 0 ? std::nullopt : std::optional(std::string(1, static_cast<char>('a' + below(7))));
            }
        }
        const Tokens& end = *std::next(markings.begin(), static_cast<std::ptrdiff_t>(below(markings.size())));
        for (std::size_t place = 0; !is_structured && place < end.size(); ++place) {
            net.places[place].final_tokens = end[place];
        }
        if (!net.activities().empty()) {
            return net;
        }
    }
}

PetriNet RandomNets::long_running() {
    text_.clear();
    std::vector<std::string> places{"i"};
    for (std::size_t parts = 18 + below(12); parts > 0; --parts) {
        places.push_back(parts == 1 ? "o" : fresh('p'));
        add_block(below(4) == 0 ? 2 + below(3) : 1, places[places.size() - 2], places.back());
    }
    // A way out, a way back, and a second step of one name, each perhaps.
    const auto somewhere = [&] { return places[1 + below(places.size() - 2)]; };
    for (const auto& [label, to] :
         {std::pair<std::string, std::string>("x", "o"), {"y", somewhere()}, {"x", somewhere()}}) {
        if (below(2) == 0) {
            add(label, somewhere(), to);
        }
    }
    return make_net(text_);
}

std::vector<Labels> RandomNets::gappy_traces(const PetriNet& net, std::size_t count) {
    std::vector<Labels> traces(count);
    for (Labels& trace : traces) {
        trace = walk(net, 45);
        for (std::size_t gaps = 1 + below(2); gaps > 0 && trace.size() > 1; --gaps) {
            const std::size_t length = (trace.size() + below(trace.size())) / 3;
            const auto first = trace.begin() + below(trace.size() - length + 1);
            trace.erase(first, first + length);
        }
        if (const Labels activities = net.activities(); below(3) == 0) {
            const std::string& wrong = activities[below(activities.size())];
            trace.insert(trace.begin() + below(trace.size() + 1), wrong);
        }
    }
    return traces;
}

std::optional<int> least_cost(const PetriNet& net, const Labels& trace, bool ongoing) {
    using Position = std::pair<std::size_t, Tokens>;
    const Tokens end = marking_of(net, &Place::final_tokens);
    std::set<std::pair<int, Position>> pending{{0, {0, marking_of(net, &Place::initial_tokens)}}};
    for (std::set<Position> settled; !pending.empty();) {
        const auto [cost, position] = pending.extract(pending.begin()).value();
        const auto& [done, marking] = position;
        if (!settled.insert(position).second) {
            continue;
        }
        if (done == trace.size() && (ongoing ? reachable_from(net, marking).contains(end) : marking == end)) {
            return cost;
        }
        if (done < trace.size()) {
            pending.insert({cost + 1, {done + 1, marking}});
        }
        for (const Transition& transition : net.transitions) {
            if (const auto next = after(marking, transition)) {
                pending.insert({cost + (transition.label ? 1 : 0), {done, *next}});
                if (done < trace.size() && transition.label == trace[done]) {
                    pending.insert({cost, {done + 1, *next}});
                }
            }
        }
    }
    return std::nullopt;
}

void RandomNets::add(const std::string& label, const std::string& from, const std::string& to) {
    text_ += label + ": " + from + " -> " + to + ";";
}

void RandomNets::add_block(std::size_t activities, const std::string& from, const std::string& to) {
    if (below(6) == 0) {
        add("_", from, to);
    }
    if (activities == 1) {
        add(fresh('a'), from, to);
        return;
    }
    const std::size_t left = 1 + below(activities - 1);
    const std::size_t right = activities - left;
    const Labels inner{fresh('p'), fresh('p'), fresh('p'), fresh('p')};
    switch (below(7)) {
        case 0:
        case 1:
            add_block(left, from, to);
            add_block(right, from, to);
            break;
        case 2:
            add("_", from, inner[0] + " " + inner[1]);
            add_block(left, inner[0], inner[2]);
            add_block(right, inner[1], inner[3]);
            add("_", inner[2] + " " + inner[3], to);
            break;
        case 3:
            add("_", from, inner[0]);
            add_block(left, inner[0], inner[1]);
            add_block(right, inner[1], inner[0]);
            add("_", inner[1], to);
            break;
        default:
            add_block(left, from, inner[0]);
            add_block(right, inner[0], to);
    }
}

PetriNet RandomNets::block_structured(std::size_t activities) {
    text_.clear();
    add_block(activities, "i", "o");
    return make_net(text_);
}

PetriNet RandomNets::arbitrary() {
    const std::size_t places = 2 + below(6);
    const auto some_places = [&] {
        std::string text;
        for (std::size_t count = below(12) == 0 ? 0 : 1 + below(2) * below(3); count > 0; --count) {
            text += " p" + std::to_string(below(places));
        }
        return text;
    };
    text_.clear();
    add("a", "p0", "p1");
    for (std::size_t count = 2 + below(9); count > 0; --count) {
        const std::string label = below(3) == 0 ? "_" : std::string(1, static_cast<char>('a' + below(6)));
        const std::string from = some_places();
        add(label, from, some_places());
    }
    const std::string initial = below(3) == 0 ? "p0" + some_places() : "p0";
    return make_net(text_, initial, below(3) == 0 ? "p1" + some_places() : "p1");
}

Labels RandomNets::walk(const PetriNet& net, std::size_t most_events) {
    const Tokens end = marking_of(net, &Place::final_tokens);
    Tokens marking = marking_of(net, &Place::initial_tokens);
    Labels trace;
    for (std::size_t firings = 0; firings < 20 * most_events && trace.size() < most_events; ++firings) {
        std::vector<const Transition*> enabled;
        for (const Transition& transition : net.transitions) {
            if (after(marking, transition)) {
                enabled.push_back(&transition);
            }
        }
        if (enabled.empty() || (marking == end && below(3) > 0)) {
            break;
        }
        const Transition& chosen = *enabled[below(enabled.size())];
        marking = *after(marking, chosen);
        if (chosen.label) {
            trace.push_back(*chosen.label);
        }
    }
    return trace;
}

std::vector<Labels> RandomNets::noisy_traces(const PetriNet& net, std::size_t count, std::size_t most_events) {
    const Labels activities = net.activities();
    std::vector<Labels> traces{{activities.front()}, {}};
    while (traces.size() < count) {
        Labels& trace = traces.emplace_back(walk(net, most_events));
        for (std::size_t edits = below(4); edits > 0; --edits) {
            const auto at = trace.begin() + static_cast<std::ptrdiff_t>(below(trace.size() + 1));
            const std::size_t kind = at == trace.end() ? 0 : below(4);
            if (kind == 0) {
                trace.insert(at, below(10) == 0 ? "unknown" : activities[below(activities.size())]);
            } else if (kind == 1) {
                trace.erase(at);
            } else if (kind == 2) {
                std::swap(*at, trace[below(trace.size())]);
            } else {
                trace.insert(at, 1 + below(5), std::string(*at));
            }
        }
    }
    return traces;
}

std::optional<bool> is_run(const PetriNet& net, const Labels& trace) {
    using Position = std::pair<std::size_t, Tokens>;
    const Position goal{trace.size(), marking_of(net, &Place::final_tokens)};
    std::deque<Position> pending{{0, marking_of(net, &Place::initial_tokens)}};
    std::set<Position> seen{pending.front()};
    for (; !pending.empty() && seen.size() < 200000; pending.pop_front()) {
        const auto& [done, marking] = pending.front();
        if (pending.front() == goal) {
            return true;
        }
        for (const Transition& transition : net.transitions) {
            if (!transition.label || (done < trace.size() && transition.label == trace[done])) {
                if (auto next = after(marking, transition)) {
                    const auto [entry, is_new] = seen.emplace(done + (transition.label ? 1 : 0), std::move(*next));
                    if (is_new) {
                        pending.push_back(*entry);
                    }
                }
            }
        }
    }
    return pending.empty() ? std::optional(false) : std::nullopt;
}

}  // namespace blindfit::testing
