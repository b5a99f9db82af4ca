#include "description/description.hpp"

#include <algorithm>

#include "core/option.hpp"
#include "core/text.hpp"
#include "description/alignment_outputs.hpp"
#include "description/offer.hpp"
#include "description/tracking_outputs.hpp"
#include "program/output_names.hpp"

namespace blindfit {
namespace {

/// Whether the outputs are those that the disclosure level promises, so that a result can be made of them.
bool outputs_match(const ModelDescription& description) {
    const auto& outputs = description.shape.outputs;
    const auto has = [&](std::string_view name, OutputKind kind, bool wanted) {
        const auto named = [&](const Output& output) { return output.name == name; };
        return std::ranges::any_of(outputs, named) == wanted && std::ranges::all_of(outputs, [&](const Output& output) {
                   return !named(output) || output.kind == kind;
               });
    };
    const Disclosure level = description.disclosure;
    const bool counters = level >= Disclosure::counters;
    const Shape& shape = description.shape;
    const auto is_picked = [](const Output& output) {
        return output.step.low == 0 && output.closing.low == 0 &&
               (output.kind == OutputKind::tally ? output.step : output.closing).high == 0;
    };
    if (shape.walk_states > 0 &&
        (!shape.step.empty() || !shape.closing.empty() || shape.kept > 0 || !std::ranges::all_of(outputs, is_picked))) {
        return false;
    }
    if (description.method == Method::alignments ? shape.is_reversed != (level == Disclosure::counters)
                                                 : shape.is_reversed || shape.kept > 0 || shape.reach > 0) {
        return false;
    }
    if (shape.referee_states > 0 && (description.method != Method::replay || !counters || shape.walk_states > 0)) {
        return false;
    }
    if (description.method == Method::track) {
        return level != Disclosure::markings && shape.walk_states > 0 &&
               has(output_name::deviated, OutputKind::tally, !counters) &&
               has(output_name::steps_left, OutputKind::tally, counters) &&
               has(output_name::timing, OutputKind::per_step, counters) &&
               has(output_name::next, OutputKind::tally, level == Disclosure::events);
    }
    if (description.method == Method::alignments) {
        if (!counters) {
            return outputs.size() == 1 && has(output_name::deviated, OutputKind::tally, true);
        }
        const auto list = [&](std::string_view name) { return std::ranges::count(outputs, name, &Output::name); };
        return level == Disclosure::counters
                   ? outputs == cost_outputs(shape.reach)
                   : level == Disclosure::events &&
                         outputs == move_outputs(shape.activities, shape.reach, list(cheapest_path.skipped),
                                                 list(cheapest_path.tail));
    }
    // The paper's own protocol leaves it to the log owner to derive counters from the markings.
    if (level == Disclosure::markings) {
        return has(output_name::marking, OutputKind::per_step, true);
    }
    // The paper's counters cannot show that a net has lost all its tokens, so a verdict may come with them.
    const bool verdict = !counters || (description.counting == Counting::paper &&
                                       std::ranges::count(outputs, output_name::deviated, &Output::name) > 0);
    return has(output_name::deviated, OutputKind::tally, verdict) &&
           has(output_name::produced, OutputKind::tally, counters) &&
           has(output_name::consumed, OutputKind::tally, counters) &&
           has(output_name::missing, OutputKind::tally, counters) &&
           has(output_name::lacked, OutputKind::per_step, level >= Disclosure::events);
}

}  // namespace

std::string_view disclosed_results(Method method, Disclosure disclosure) {
    if (method == Method::track && disclosure != Disclosure::verdict) {
        return disclosure == Disclosure::counters ? "for each variant, which events were ahead of their turn or out of "
                                                    "place, and the fewest steps left"
                                                  : "for each variant, which events were ahead of their turn or out of "
                                                    "place, the fewest steps left, and what may come next";
    }
    const bool replays = method == Method::replay;
    switch (disclosure) {
        case Disclosure::verdict:
            return method == Method::track ? "for each variant, whether it is a correct start of a run"
                                           : "for each variant, whether it fits";
        case Disclosure::counters:
            return replays ? "for each variant, its token counters"
                           : "for each variant, the cost of its alignment; the length of the shortest run";
        case Disclosure::events:
            return replays ? "for each variant, its token counters and which events lacked tokens"
                           : "for each variant, its alignment and the walk beside it, which spell out runs of the net "
                             "with their choices and optional steps; for an ongoing one, what may come next";
        case Disclosure::markings:
            break;
    }
    return "the marking after each event, which shows the net's behaviour outright";
}

void validate(const ModelDescription& description) {
    validate(description.shape);
    const auto& names = description.activities;
    const auto is_text = [](const std::string& text) { return text.size() <= 65536 && !find_invalid_utf8(text); };
    if (names.size() != description.shape.activities || !std::ranges::all_of(names, is_text) ||
        std::ranges::adjacent_find(names, std::greater_equal()) != names.end() || !is_text(description.name) ||
        !is_text(description.fingerprint) || description.counting > Counting::paper ||
        description.disclosure > Disclosure::markings || !outputs_match(description)) {
        throw Error(ErrorCode::invalid_message,
                    "the model's description is malformed: its activities or outputs do not agree with its shape; ask "
                    "the model owner for a fresh one");
    }
}

std::optional<Message> BatchLimits::why_refused(std::uint64_t batch_steps, std::uint64_t batch_memory_bytes) const {
    if (batch_steps > steps) {
        return compose(
            "the batch has {} steps but the server's limit is {}; set the longer cases aside with {}, or lower {}",
            batch_steps, steps, option::max_events.with(steps), option::pad_steps);
    }
    if (batch_memory_bytes > memory_bytes) {
        return compose(
            "the batch may need {} MiB of memory but the server's limit is {} MiB; give a lower {}, or ask the model "
            "owner to raise it",
            (batch_memory_bytes >> 20U) + 1, memory_bytes >> 20U, option::lanes);
    }
    return std::nullopt;
}

}  // namespace blindfit
