#include "replay/plain_replay.hpp"

#include <algorithm>

#include "replay/standard/replay_net.hpp"

namespace blindfit {
namespace {

bool covered(const std::vector<Arc>& arcs, const std::vector<int>& tokens) {
    return std::ranges::all_of(arcs, [&](const Arc& arc) { return tokens[index_of(arc.place)] >= arc.weight; });
}

/// The token game for one trace.
class Game {
public:
    explicit Game(const ReplayNet& net) : net_(net) {
        result_.missing_in_place.resize(net.own_places);
        result_.remaining_in_place.resize(net.own_places);
        for (const ReplayPlace& place : net.places) {
            tokens_.push_back(place.initial_tokens);
            result_.counts.produced += place.initial_tokens;
        }
    }

    Game(const ReplayNet& net, std::vector<int> tokens) : Game(net) { tokens_ = std::move(tokens); }

    [[nodiscard]] const std::vector<int>& tokens() const { return tokens_; }
    [[nodiscard]] bool fits() const { return result_.counts.missing + result_.counts.remaining == 0; }

    void play_event(std::int32_t event) {
        const std::int64_t missing_before = result_.counts.missing;
        if (event >= 0) {
            play(net_.by_activity.at(event));
        }
        result_.lacked.push_back(result_.counts.missing > missing_before);
        result_.markings.emplace_back(tokens_.begin(), tokens_.begin() + static_cast<std::ptrdiff_t>(net_.own_places));
    }

    PlainResult end(bool finished) && {
        if (!finished) {
            std::ranges::fill(result_.remaining_in_place, 0);
            result_.counts.remaining = 0;
            return std::move(result_);
        }
        for (const Firing& layer : net_.closing) {
            play({layer});
        }
        for (std::size_t place = 0; place < tokens_.size(); ++place) {
            leave(place, tokens_[place]);
        }
        return std::move(result_);
    }

private:
    /// A silent firing that could supply something new, and the supply of each of its outputs until then.
    struct Option {
        const Firing* firing;
        std::vector<int> supply_before;
    };

    void play(const std::vector<Firing>& candidates) {
        const auto first_within = [&](const std::vector<int>& tokens) {
            return std::ranges::find_if(candidates, [&](const Firing& f) { return covered(f.inputs, tokens); });
        };
        if (const auto enabled = first_within(tokens_); enabled != candidates.end()) {
            fire(*enabled);
        } else {
            std::vector<int> supply = tokens_;
            const std::vector<Option> options = look_forward(supply);
            const auto chosen = first_within(supply);
            for (const Firing* firing : look_back(options, chosen == candidates.end() ? candidates.front() : *chosen)) {
                fire(*firing);
            }
        }
        for (std::size_t place = 0; place < tokens_.size(); ++place) {
            leave(place, std::max(tokens_[place] - net_.places[place].cap, 0));
        }
    }

    std::vector<Option> look_forward(std::vector<int>& supply) const {
        const auto short_of = [&](const Arc& arc) {
            return supply[index_of(arc.place)] < net_.places[index_of(arc.place)].largest_demand;
        };
        std::vector<Option> options;
        for (bool gained = true; gained;) {
            gained = false;
            for (const Firing& firing : net_.silent) {
                if (covered(firing.inputs, supply) && std::ranges::any_of(firing.outputs, short_of)) {
                    Option& option = options.emplace_back(Option{&firing, {}});
                    for (const Arc& arc : firing.outputs) {
                        option.supply_before.push_back(supply[index_of(arc.place)]);
                        supply[index_of(arc.place)] += arc.weight;
                    }
                    gained = true;
                }
            }
        }
        return options;
    }

    /// The firings that lead to `goal`, and then `goal`.
    [[nodiscard]] std::vector<const Firing*> look_back(const std::vector<Option>& options, const Firing& goal) const {
        std::vector<const Firing*> sequence;
        std::vector<int> needed(tokens_.size());
        const auto take = [&](const Firing& firing) {
            sequence.push_back(&firing);
            for (const Arc& arc : firing.inputs) {
                needed[index_of(arc.place)] = std::max(needed[index_of(arc.place)], arc.weight);
            }
        };
        take(goal);
        for (auto option = options.rbegin(); option != options.rend(); ++option) {
            const auto enough = [&](const Arc& arc, int supply) { return supply >= needed[index_of(arc.place)]; };
            if (!std::ranges::equal(option->firing->outputs, option->supply_before, enough)) {
                take(*option->firing);
            }
        }
        std::ranges::reverse(sequence);
        return sequence;
    }

    void fire(const Firing& firing) {
        for (const Arc& arc : firing.inputs) {
            int& tokens = tokens_[index_of(arc.place)];
            const int missing = std::max(arc.weight - tokens, 0);
            tokens += missing - arc.weight;
            result_.counts.missing += missing;
            result_.missing_in_place[index_of(net_.places[index_of(arc.place)].shown_as)] += missing;
        }
        for (const Arc& arc : firing.outputs) {
            tokens_[index_of(arc.place)] += arc.weight;
        }
        result_.counts.consumed += firing.consumed;
        result_.counts.produced += firing.produced;
    }

    /// Takes tokens out of the game, as remaining.
    void leave(std::size_t place, int count) {
        tokens_[place] -= count;
        result_.counts.remaining += count;
        result_.remaining_in_place[index_of(net_.places[place].shown_as)] += count;
    }

    const ReplayNet& net_;
    std::vector<int> tokens_;
    PlainResult result_;
};

}  // namespace

PlainReplay::PlainReplay(const PetriNet& net, int token_cap)
    : net_(std::make_shared<const ReplayNet>(prepare_replay(net, token_cap))) {}

PlainResult PlainReplay::replay(std::span<const std::int32_t> events, bool finished) const {
    Game game(*net_);
    for (const std::int32_t event : events) {
        game.play_event(event);
    }
    return std::move(game).end(finished);
}

PlainReplay::Tokens PlainReplay::start() const {
    return Game(*net_).tokens();
}

std::optional<PlainReplay::Tokens> PlainReplay::after(Tokens tokens, std::int32_t event) const {
    Game game(*net_, std::move(tokens));
    game.play_event(event);
    return game.fits() ? std::optional(game.tokens()) : std::nullopt;
}

bool PlainReplay::ends_fit(Tokens tokens) const {
    const TokenCounts counts = Game(*net_, std::move(tokens)).end(true).counts;
    return counts.missing + counts.remaining == 0;
}

}  // namespace blindfit
