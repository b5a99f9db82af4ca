// Results place by place, for someone who holds the net as well as the log.
#include "report/with_net/places.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <variant>

#include "blindfit/error.hpp"
#include "core/text.hpp"
#include "core/wording.hpp"
#include "replay/paper/algorithm.hpp"
#include "replay/plain_replay.hpp"
#include "report/phrases.hpp"
#include "report/report.hpp"

namespace blindfit {
namespace {

/// Replays a result's variants on a net.
class VariantReplay {
public:
    VariantReplay(const PetriNet& net, int token_cap, const CheckResult& result)
        : replay_(result.counting == Counting::paper ? Replay(PaperReplay(net, token_cap))
                                                     : Replay(PlainReplay(net, token_cap))) {
        const std::vector<std::string> labels = net.activities();
        for (const std::string& activity : result.activities) {
            const auto found = std::ranges::lower_bound(labels, activity);
            const bool known = found != labels.end() && *found == activity;
            positions_.push_back(known ? static_cast<std::int32_t>(found - labels.begin()) : no_event);
        }
    }

    [[nodiscard]] PlainResult operator()(const VariantResult& variant) const {
        std::vector<std::int32_t> events;
        events.reserve(variant.trace.size());
        for (const ActivityId activity : variant.trace) {
            events.push_back(positions_[index_of(activity)]);
        }
        return std::visit([&](const auto& rules) -> PlainResult { return rules.replay(events, !variant.ongoing); },
                          replay_);
    }

private:
    using Replay = std::variant<PlainReplay, PaperReplay>;

    Replay replay_;
    std::vector<std::int32_t> positions_;
};

std::string named_marking(const std::vector<int>& marking, const PetriNet& net) {
    std::string text;
    for (std::size_t place = 0; place < marking.size(); ++place) {
        if (marking[place] != 0) {
            text += (text.empty() ? "" : ", ") + printable(net.places[place].id);
            text += marking[place] == 1 ? "" : fmt::format("={}", marking[place]);
        }
    }
    return text;
}

std::string step_line(const CheckResult& result, const VariantResult& variant, std::size_t step,
                      const std::string& marking, bool lacked) {
    return fmt::format("  {:>3}  {:<28} [{}]{}\n", step + 1,
                       printable(own_name(result, result.activities[index_of(variant.trace[step])])), marking,
                       lacked ? "  lacked tokens" : "");
}

std::string disclosed_steps(const CheckResult& result, const VariantResult& variant) {
    const std::vector<std::size_t> deviating = variant.deviating_events.value_or(std::vector<std::size_t>());
    std::string text;
    for (std::size_t step = 0; step < variant.trace.size(); ++step) {
        text += step_line(result, variant, step, fmt::to_string(fmt::join(variant.markings->at(step), " ")),
                          std::ranges::binary_search(deviating, step));
    }
    return text;
}

std::vector<PlaceShare> replay_shares(const PetriNet& net, int token_cap, const CheckResult& result) {
    std::vector<PlaceShare> shares;
    const VariantReplay replay(net, token_cap, result);
    for (std::size_t index = 0; index < result.variants.size(); ++index) {
        const VariantResult& variant = result.variants[index];
        if (variant.counts && variant.counts->missing == 0 && variant.counts->remaining == 0) {
            continue;
        }
        const PlainResult outcome = replay(variant);
        for (std::size_t place = 0; place < net.places.size(); ++place) {
            if (outcome.missing_in_place[place] != 0 || outcome.remaining_in_place[place] != 0) {
                shares.push_back({index, place, outcome.missing_in_place[place], outcome.remaining_in_place[place]});
            }
        }
    }
    return shares;
}

NetFigures summed(const std::vector<PlaceShare>& shares, const PetriNet& net, int token_cap,
                  const CheckResult& result) {
    const std::vector<std::int64_t> zeros(net.places.size());
    NetFigures figures{net, token_cap, zeros, zeros};
    for (const PlaceShare& share : shares) {
        const auto cases = static_cast<std::int64_t>(result.variants[share.variant].cases);
        figures.missing[share.place] += cases * share.missing;
        figures.remaining[share.place] += cases * share.remaining;
    }
    return figures;
}

}  // namespace

NetFigures net_figures(const PetriNet& net, int token_cap, const CheckResult& result) {
    return summed(replay_shares(net, token_cap, result), net, token_cap, result);
}

std::optional<std::vector<PlaceShare>> shares_of(const NetFigures& figures, const CheckResult& result) {
    try {
        std::vector<PlaceShare> shares = replay_shares(figures.net, figures.token_cap, result);
        const NetFigures sums = summed(shares, figures.net, figures.token_cap, result);
        if (sums.missing == figures.missing && sums.remaining == figures.remaining) {
            return shares;
        }
        return std::nullopt;
    } catch (const Error& error) {
        if (error.code() == ErrorCode::cancelled) {
            throw;
        }
        return std::nullopt;
    }
}

std::string explanation_text(const SavedResult& saved) {
    const CheckResult& result = saved.result;
    std::optional<VariantReplay> replay;
    if (saved.net) {
        replay.emplace(saved.net->net, saved.net->token_cap, result);
    }
    std::string text =
        result.method == Method::replay ? "The marking after each event\n" : "The alignment of each variant\n";
    const Diagnosis diagnosis = diagnose(result);
    std::vector<bool> explained(result.variants.size());
    for (const Case& each : result.cases) {
        if (explained[each.variant]) {
            continue;
        }
        explained[each.variant] = true;
        const VariantResult& variant = result.variants[each.variant];
        text += fmt::format("\nCase {}{}: {}\n", quote(each.id),
                            variant.cases > 1 ? fmt::format(" and {} like it", format_count(variant.cases - 1)) : "",
                            variant.is_fit ? "fits" : "does not fit");
        if (variant.alignment) {
            text += moves_text(result, variant, diagnosis.variants[each.variant]);
        } else if (variant.markings) {
            text += disclosed_steps(result, variant);
        } else if (replay) {
            const PlainResult outcome = (*replay)(variant);
            for (std::size_t step = 0; step < variant.trace.size(); ++step) {
                text += step_line(result, variant, step, named_marking(outcome.markings.at(step), saved.net->net),
                                  outcome.lacked.at(step) && !variant.is_fit);
            }
        }
    }
    return text;
}

}  // namespace blindfit
