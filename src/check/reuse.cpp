#include "check/reuse.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>

#include "blindfit/error.hpp"
#include "check/scoring/scoring.hpp"
#include "core/option.hpp"
#include "core/text.hpp"

namespace blindfit {
namespace {

std::string option_in(const Evidence& evidence, Option option) {
    const auto found = evidence.options.find(std::string(option.flag.substr(2)));
    return found == evidence.options.end() ? "at its default" : printable(found->second);
}

void require_same_model(bool same) {
    if (!same) {
        throw Error(ErrorCode::invalid_file,
                    compose("the result to reuse has this model's fingerprint, but other activities; check without {}",
                            option::reuse));
    }
}

}  // namespace

std::optional<Message> why_not_reusable(const CheckResult& earlier, const Evidence& now) {
    if (earlier.evidence.model_fingerprint.empty()) {
        return "it has no fingerprint to tell its model by, as when it is saved without the net";
    }
    if (earlier.evidence.model_fingerprint != now.model_fingerprint) {
        return "its model had another fingerprint";
    }
    // How the log was read shows in its traces, and how the net was read in its fingerprint.
    for (const Option each : {option::method, option::disclose, option::counting, option::token_cap}) {
        if (option_in(earlier.evidence, each) != option_in(now, each)) {
            return compose("{} was {}, and is now {}", each, option_in(earlier.evidence, each), option_in(now, each));
        }
    }
    if (earlier.evidence.options.contains("verdicts") != now.options.contains("verdicts")) {
        return now.options.contains("verdicts") ? "its verdicts came from tokens, and these come from the walk"
                                                : "its verdicts came from the walk, and these come from tokens";
    }
    if (earlier.evidence.options.contains("beam") && earlier.disclosure != Disclosure::verdict) {
        return "its alignments came from a beam, and may not be the cheapest";
    }
    if (earlier.disclosure == Disclosure::markings) {
        return "its markings have the places in an order of their own";
    }
    return std::nullopt;
}

Reuse::Reuse(const CheckResult& earlier, const OpenCases& open) : earlier_(earlier) {
    const EventLog& log = open.log();
    std::unordered_map<std::string_view, ActivityId> activities;
    for (std::uint32_t index = 0; index < log.activities.size(); ++index) {
        activities.emplace(log.activities[index], ActivityId{index});
    }
    // Tracking gives the same for a case whether it is finished or not.
    const bool tracks = earlier.method == Method::track;
    std::map<std::pair<Trace, bool>, std::uint32_t> variants;
    for (std::uint32_t index = 0; index < log.variants.size(); ++index) {
        variants.emplace(std::pair(log.variants[index], tracks || !open.finished()[index]), index);
    }
    for (const VariantResult& variant : earlier.variants) {
        Trace trace(variant.trace.size());
        std::ranges::transform(variant.trace, trace.begin(), [&](ActivityId id) {
            const auto found = activities.find(earlier.activities[index_of(id)]);
            return found == activities.end() ? ActivityId{UINT32_MAX} : found->second;
        });
        if (const auto found = variants.find({trace, tracks || variant.ongoing}); found != variants.end()) {
            places_[found->second] = traces_.size();
        }
        traces_.push_back(std::move(trace));
    }
}

void Reuse::fill_in(std::uint32_t variant, const ModelDescription& model, VariantResult& outcome) const {
    VariantResult old = earlier_.variants[places_.at(variant)];
    require_same_model(old.unknown_events == outcome.unknown_events && earlier_.method == model.method &&
                       earlier_.disclosure == model.disclosure);
    const auto in_model = [&](std::uint32_t activity) {
        const auto found = std::ranges::find(model.activities, earlier_.model_activities[activity]);
        require_same_model(found != model.activities.end());
        return static_cast<std::uint32_t>(found - model.activities.begin());
    };
    const auto renumber = [&](std::vector<AlignedMove>& moves) {
        auto event = outcome.trace.begin();
        for (AlignedMove& move : moves) {
            move.activity =
                move.kind == AlignedMove::Kind::model ? in_model(move.activity) : static_cast<std::uint32_t>(*event++);
            std::ranges::transform(move.alternatives, move.alternatives.begin(), in_model);
        }
    };
    if (old.alignment) {
        renumber(*old.alignment);
    }
    if (old.reading) {
        renumber(old.reading->moves);
    }
    if (old.next_activities) {
        std::ranges::transform(*old.next_activities, old.next_activities->begin(), in_model);
    }
    old.trace = std::move(outcome.trace);
    old.cases = outcome.cases;
    old.ongoing = outcome.ongoing;
    old.is_reused = true;
    old.fitness = old.counts ? replay_fitness(old, model.counting) : old.fitness;  // By today's formula.
    outcome = std::move(old);
}

void Reuse::mark_cases(CheckResult& result) const {
    std::unordered_map<std::string_view, std::uint32_t> variant_then;
    for (const Case& each : earlier_.cases) {
        variant_then.emplace(each.id, each.variant);
    }
    std::string name = "new";
    while (std::ranges::count(result.attribute_names, name) > 0) {
        name.insert(0, "reuse:");
    }
    result.attribute_names.push_back(name);
    for (Case& each : result.cases) {
        const auto then = variant_then.find(each.id);
        const bool is_unchanged =
            then != variant_then.end() && traces_[then->second] == result.variants[each.variant].trace;
        each.attributes.emplace_back(!result.variants[each.variant].is_reused ? "new variant"
                                     : is_unchanged                           ? "no"
                                                                              : "new case");
    }
}

}  // namespace blindfit
