#include "model/reduce.hpp"

#include <algorithm>
#include <set>
#include <tuple>
#include <utility>

namespace blindfit::model {
namespace {

/// One direction in which a silent transition can be fused with its neighbours.
struct Side {
    std::vector<Arc> Transition::*near;  ///< The silent transition's single arc, to the place that disappears.
    std::vector<Arc> Transition::*far;   ///< Its other arcs, which the neighbours take over.
    int Place::*moved;                   ///< The marking that acts as one more neighbour.
    int Place::*barred;                  ///< The marking that acts as a rival.
};

/// Nothing else can take its input, so it may as well fire as soon as the token is there.
constexpr Side into_producers{&Transition::inputs, &Transition::outputs, &Place::initial_tokens, &Place::final_tokens};
/// Nothing else can supply its output, so it may as well wait until the token is needed.
constexpr Side into_consumers{&Transition::outputs, &Transition::inputs, &Place::final_tokens, &Place::initial_tokens};

/// Fusing n neighbours with m arcs makes n * m arcs; past this many more than before, the transition is cheaper.
constexpr std::size_t max_added_arcs = 32;
constexpr std::size_t max_cycle_search = 64;

bool is_single(const std::vector<Arc>& arcs) {
    return arcs.size() == 1 && arcs[0].weight == 1;
}

bool is_silent_move(const Transition& transition) {
    return !transition.label && is_single(transition.inputs) && is_single(transition.outputs);
}

/// Adds an arc, or its weight to the arc that the place has already. The arcs stay sorted by place.
void add_arc(std::vector<Arc>& arcs, Arc arc) {
    const auto at = std::ranges::lower_bound(arcs, arc.place, {}, &Arc::place);
    if (at != arcs.end() && at->place == arc.place) {
        at->weight += arc.weight;
    } else {
        arcs.insert(at, arc);
    }
}

/// The arcs, with `replacement` for each token of `place`.
std::vector<Arc> substitute(std::vector<Arc> arcs, PlaceId place, const std::vector<Arc>& replacement) {
    const auto found = std::ranges::find(arcs, place, &Arc::place);
    const int times = found->weight;
    arcs.erase(found);
    for (const Arc& arc : replacement) {
        add_arc(arcs, {arc.place, arc.weight * times});
    }
    return arcs;
}

class Reducer {
public:
    explicit Reducer(PetriNet& net)
        : net_(net), consumers_(net.places.size()), producers_(net.places.size()), gone_(net.transitions.size()) {
        for (std::size_t t = 0; t < gone_.size(); ++t) {
            for (const auto arcs : {&Transition::inputs, &Transition::outputs}) {
                for (const Arc& arc : net_.transitions[t].*arcs) {
                    users(arc.place, arcs).insert(t);
                }
            }
        }
    }

    void run() {
        for (bool changed = true; changed;) {
            changed = drop_twins();
            for (std::size_t t = 0; t < gone_.size(); ++t) {
                if (!gone_[t] && !net_.transitions[t].label &&
                    (drop_if_idle(t) || fuse(t, into_producers) || fuse(t, into_consumers) || merge_cycle(t))) {
                    changed = true;
                }
            }
        }
        compact();
    }

private:
    /// The transitions that have a place among the given arcs.
    std::set<std::size_t>& users(PlaceId place, std::vector<Arc> Transition::*arcs) {
        return (arcs == &Transition::inputs ? consumers_ : producers_)[index_of(place)];
    }

    void drop(std::size_t t) {
        for (const auto arcs : {&Transition::inputs, &Transition::outputs}) {
            for (const Arc& arc : net_.transitions[t].*arcs) {
                users(arc.place, arcs).erase(t);
            }
        }
        gone_[t] = true;
    }

    /// Puts `replacement` for `place` in the given arcs of every transition.
    void redirect(PlaceId place, std::vector<Arc> Transition::*arcs, const std::vector<Arc>& replacement) {
        for (const std::size_t t : std::exchange(users(place, arcs), {})) {
            net_.transitions[t].*arcs = substitute(net_.transitions[t].*arcs, place, replacement);
            for (const Arc& arc : replacement) {
                users(arc.place, arcs).insert(t);
            }
        }
    }

    bool drop_twins() {
        std::set<std::tuple<std::optional<std::string>, std::vector<Arc>, std::vector<Arc>>> seen;
        bool changed = false;
        for (std::size_t t = 0; t < gone_.size(); ++t) {
            const Transition& transition = net_.transitions[t];
            if (!gone_[t] && !seen.emplace(transition.label, transition.inputs, transition.outputs).second) {
                drop(t);
                changed = true;
            }
        }
        return changed;
    }

    bool drop_if_idle(std::size_t t) {
        if (net_.transitions[t].inputs == net_.transitions[t].outputs) {
            drop(t);
        }
        return gone_[t];
    }

    bool stays_small(PlaceId place, const std::vector<Arc>& far, const Side& side) {
        const std::set<std::size_t>& neighbours = users(place, side.far);
        if (neighbours.size() * far.size() > neighbours.size() + far.size() + max_added_arcs) {
            return false;
        }
        const int tokens = net_.places[index_of(place)].*side.moved;
        const auto fits_marking = [&](const Arc& arc) {
            return net_.places[index_of(arc.place)].*side.moved + tokens * arc.weight <= max_tokens;
        };
        const auto fits_arcs = [&](std::size_t t) {
            return std::ranges::all_of(substitute(net_.transitions[t].*side.far, place, far),
                                       [](const Arc& arc) { return arc.weight <= max_tokens; });
        };
        return std::ranges::all_of(far, fits_marking) && std::ranges::all_of(neighbours, fits_arcs);
    }

    bool fuse(std::size_t t, const Side& side) {
        const Transition& silent = net_.transitions[t];
        if (!is_single(silent.*side.near)) {
            return false;
        }
        const PlaceId id = (silent.*side.near)[0].place;
        Place& place = net_.places[index_of(id)];
        const std::vector<Arc>& far = silent.*side.far;
        if (users(id, side.near).size() != 1 || users(id, side.far).contains(t) || place.*side.barred != 0 ||
            !stays_small(id, far, side)) {
            return false;
        }
        drop(t);
        redirect(id, side.far, far);
        for (const Arc& arc : far) {
            net_.places[index_of(arc.place)].*side.moved += place.*side.moved * arc.weight;
        }
        place.*side.moved = 0;
        return true;
    }

    [[nodiscard]] bool moves_silently(PlaceId from, PlaceId to) const {
        std::vector<PlaceId> reached{from};
        for (std::size_t i = 0; i < reached.size(); ++i) {
            for (const std::size_t t : consumers_[index_of(reached[i])]) {
                const Transition& move = net_.transitions[t];
                if (is_silent_move(move) && std::ranges::find(reached, move.outputs[0].place) == reached.end()) {
                    reached.push_back(move.outputs[0].place);
                }
                if (reached.back() == to || reached.size() == max_cycle_search) {
                    return reached.back() == to;
                }
            }
        }
        return false;
    }

    /// Two places between which a token moves silently both ways are one place.
    bool merge_cycle(std::size_t t) {
        const Transition& move = net_.transitions[t];
        if (!is_silent_move(move) || !moves_silently(move.outputs[0].place, move.inputs[0].place)) {
            return false;
        }
        drop(t);
        redirect(move.outputs[0].place, &Transition::inputs, move.inputs);
        redirect(move.outputs[0].place, &Transition::outputs, move.inputs);
        Place& kept = net_.places[index_of(move.inputs[0].place)];
        Place& merged = net_.places[index_of(move.outputs[0].place)];
        kept.initial_tokens += std::exchange(merged.initial_tokens, 0);
        kept.final_tokens += std::exchange(merged.final_tokens, 0);
        return true;
    }

    void compact() {
        PetriNet result;
        std::vector<PlaceId> renamed(net_.places.size());
        for (std::size_t p = 0; p < renamed.size(); ++p) {
            Place& place = net_.places[p];
            if (!consumers_[p].empty() || !producers_[p].empty() || place.initial_tokens + place.final_tokens > 0) {
                renamed[p] = static_cast<PlaceId>(result.places.size());
                result.places.push_back(std::move(place));
            }
        }
        for (std::size_t t = 0; t < gone_.size(); ++t) {
            if (gone_[t]) {
                continue;
            }
            Transition& transition = result.transitions.emplace_back(std::move(net_.transitions[t]));
            for (const auto arcs : {&Transition::inputs, &Transition::outputs}) {
                for (Arc& arc : transition.*arcs) {
                    arc.place = renamed[index_of(arc.place)];
                }
            }
        }
        net_ = std::move(result);
    }

    PetriNet& net_;
    std::vector<std::set<std::size_t>> consumers_;
    std::vector<std::set<std::size_t>> producers_;
    std::vector<bool> gone_;
};

}  // namespace

std::vector<Arc> arcs_to(const std::vector<PlaceId>& places) {
    std::vector<Arc> arcs;
    for (const PlaceId place : places) {
        add_arc(arcs, {place});
    }
    return arcs;
}

void reduce(PetriNet& net) {
    Reducer(net).run();
}

}  // namespace blindfit::model
