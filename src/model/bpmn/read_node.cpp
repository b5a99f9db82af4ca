#include <fmt/format.h>

#include <array>
#include <charconv>

#include "core/text.hpp"
#include "model/bpmn/stages.hpp"

namespace blindfit::model::bpmn {
namespace {

constexpr std::string_view no_translation = "which has no exact translation to a Petri net here";

/// A positive whole number, bare or as an expression such as "${3}" or "=3". Tools write 0 or -1 for "not set".
std::optional<int> count_in(std::string_view text) {
    constexpr std::string_view wrapping = " \t\r\n$#={}";
    const std::size_t first = text.find_first_not_of(wrapping);
    if (first == std::string_view::npos) {
        return std::nullopt;
    }
    text = text.substr(first, text.find_last_not_of(wrapping) - first + 1);
    int count = 0;
    const auto [end, error] = std::from_chars(text.begin(), text.end(), count);
    return error == std::errc() && end == text.end() && count > 0 ? std::optional(count) : std::nullopt;
}

bool has_text(Element element) {
    return !normalise_label(text_of(element)).empty();
}

/// The 3 of a cycle such as "R3/PT1H", bare or as an expression.
std::optional<int> count_of_cycle(std::string_view text) {
    const std::size_t first = text.find_first_not_of(" \t\r\n$#={\"'");
    if (first == std::string_view::npos || text[first] != 'R') {
        return std::nullopt;
    }
    text.remove_prefix(first + 1);
    return count_in(text.substr(0, text.find('/')));
}

/// A marker under its own name, or as a loopCharacteristics of this type. Absent if the activity has none.
Element marker_of(Element activity, std::string_view name, std::string_view type) {
    const Element general = child(activity, "loopCharacteristics");
    for (const pugi::xml_attribute given : general.attributes()) {
        if (without_prefix(given.name()) == "type" && std::string_view(given.value()).ends_with(type)) {
            return general;
        }
    }
    return child(activity, name);
}

Repeats repeats_of(Element activity) {
    Repeats repeats;
    if (const Element loop = marker_of(activity, "standardLoopCharacteristics", "StandardLoopCharacteristics")) {
        repeats = {is_true(attribute(loop, "testBefore")) ? 0 : 1, count_in(attribute(loop, "loopMaximum"))};
    } else if (const Element marker =
                   marker_of(activity, "multiInstanceLoopCharacteristics", "MultiInstanceLoopCharacteristics")) {
        const std::optional<int> count = count_in(text_of(child(marker, "loopCardinality")));
        const bool may_stop_early = has_text(child(marker, "completionCondition"));
        // With no fixed number, the collection may be empty.
        repeats = {count ? (may_stop_early ? 1 : *count) : 0, count, !is_true(attribute(marker, "isSequential"))};
        repeats.is_open = !count;
    }
    return repeats;
}

void check_activity(Source& source, Element element) {
    const auto refuse = [&](std::string_view what, std::string_view way_out) {
        source.complain(element, fmt::format("{}, {}; {}", what, no_translation, way_out));
    };
    if (is_true(attribute(element, "isForCompensation"))) {
        refuse("is for compensation", "draw it as a step on the path where the work is undone");
    }
    if (local_name(element) == "adHocSubProcess" && source.has_content(element)) {
        refuse("runs its content in no set order", "draw the orders that are allowed with gateways");
    }
}

Cause cause_of(const Source& source, Element event) {
    using Definition = std::pair<std::string_view, Trigger>;
    // An event with several definitions is read by the first of these that it has.
    constexpr std::array<Definition, 10> definitions{{{"link", Trigger::link},
                                                      {"error", Trigger::error},
                                                      {"cancel", Trigger::cancel},
                                                      {"terminate", Trigger::terminate},
                                                      {"escalation", Trigger::escalation},
                                                      {"signal", Trigger::other},
                                                      {"message", Trigger::other},
                                                      {"timer", Trigger::other},
                                                      {"conditional", Trigger::other},
                                                      {"compensate", Trigger::compensation}}};
    for (const auto& [word, trigger] : definitions) {
        const std::string name(word);
        if (const Element definition = definition_of(source, event, name + "EventDefinition")) {
            const std::string ref = attribute(definition, (name + "Ref").c_str());
            return {trigger, without_prefix(ref), attribute(source.find(ref), (name + "Code").c_str())};
        }
    }
    return {};
}

void read_event(const Source& source, Node& node) {
    const Element event = node.element;
    node.cause = cause_of(source, event);
    node.throws = local_name(event) == "endEvent" ||
                  (local_name(event) == "intermediateThrowEvent" && node.cause.trigger == Trigger::escalation);
    const std::string flag = attribute(event, node.kind == Kind::boundary ? "cancelActivity" : "isInterrupting");
    node.interrupts =
        flag.empty() || is_true(flag) || node.cause.trigger == Trigger::error || node.cause.trigger == Trigger::cancel;
    const Element timer = definition_of(source, event, "timerEventDefinition");
    const std::optional<int> cycles = count_of_cycle(text_of(child(timer, "timeCycle")));
    node.fires_once = has_text(child(timer, "timeDate")) || has_text(child(timer, "timeDuration")) || cycles == 1;
    node.has_counted_cycle = cycles > 1;
    if (source.visible_events() && node.cause.trigger != Trigger::link && !drawn_name(event).empty()) {
        node.label = attribute(event, "name");
    }
}

}  // namespace

Node read_node(Source& source, Element element, Kind kind) {
    Node node{element, attribute(element, "id"), kind};
    if (kind == Kind::activity) {
        check_activity(source, element);
        node.label = attribute(element, "name");
        node.has_quantities =
            count_in(attribute(element, "startQuantity")) > 1 || count_in(attribute(element, "completionQuantity")) > 1;
        node.repeats = repeats_of(element);
        node.is_event_subprocess = is_true(attribute(element, "triggeredByEvent"));
    } else if (node.is_event()) {
        read_event(source, node);
    } else if (ascii_lower(attribute(element, "eventGatewayType")) == "parallel") {
        source.complain(element,
                        fmt::format("is a parallel event-based gateway, {}; use a parallel gateway", no_translation));
    }
    return node;
}

}  // namespace blindfit::model::bpmn
