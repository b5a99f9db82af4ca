#include "job/inspection.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/text.hpp"
#include "core/wording.hpp"
#include "engine/log_owner/engines.hpp"
#include "model/fingerprint.hpp"
#include "report/result_members.hpp"
#include "serving/offer.hpp"

namespace blindfit {
namespace {

constexpr std::size_t value_column = 20;
constexpr std::size_t listed_activities = 100;

std::string fact(const std::string& label, std::string_view value) {
    return hanging("  " + label, value_column, printable(value));
}

std::string circuit_text(const RoundDegrees& rounds) {
    return fmt::format("{}, {}, degrees that sum to {}", counted(rounds.size(), "round"),
                       counted(lookup_count(rounds), "lookup"), format_count(degree_sum(rounds)));
}

JsonText circuit_json(const RoundDegrees& rounds) {
    return JsonObject()
        .add("rounds", rounds.size())
        .add("lookups", lookup_count(rounds))
        .add("degree_sum", degree_sum(rounds))
        .add("degrees", rounds)
        .finish();
}

struct StepTraffic {
    std::uint32_t lanes = 0;
    Traffic traffic;
};

/// What further steps add to a batch, which leaves out the keys and the closing step.
std::vector<StepTraffic> traffic_per_step(const Program& program) {
    const Shape shape = shape_of(program);
    std::vector<StepTraffic> all;
    for (const std::uint32_t lanes : {1U, 64U, 512U, max_lanes}) {
        const auto of = [&](std::size_t steps) {
            return log_owner_engine(EngineKind::bfv).estimate(shape, {{lanes, std::vector(steps, lanes)}}).traffic;
        };
        const Traffic shorter = of(lane_change_steps);
        const Traffic longer = of(2 * lane_change_steps);
        const auto added = [&](std::uint64_t Traffic::*part) {
            return (longer.*part - shorter.*part) / lane_change_steps;
        };
        all.push_back({lanes, {added(&Traffic::bytes_sent), added(&Traffic::bytes_received), added(&Traffic::rounds)}});
    }
    return all;
}

std::map<std::string, int> marking_of(const PetriNet& net, int Place::*tokens) {
    std::map<std::string, int> marking;
    for (const Place& place : net.places) {
        if (place.*tokens > 0) {
            marking[place.id] = place.*tokens;
        }
    }
    return marking;
}

std::string marking_text(const std::map<std::string, int>& marking) {
    std::string text;
    for (const auto& [place, tokens] : marking) {
        text += fmt::format("{}{}={}", text.empty() ? "" : ", ", place, tokens);
    }
    return text;
}

JsonText marking_json(const std::map<std::string, int>& marking) {
    JsonObject object;
    for (const auto& [place, tokens] : marking) {
        object.add(place, tokens);
    }
    return object.finish();
}

std::string_view disclosed_results(Disclosure disclosure) {
    switch (disclosure) {
        case Disclosure::verdict:
            return "whether each case fits";
        case Disclosure::counters:
            return "each case's produced, consumed, missing and remaining tokens";
        case Disclosure::events:
            return "each case's token counters, and which events lacked tokens";
        case Disclosure::markings:
            break;
    }
    return "the marking after each event, which shows the net's behaviour outright";
}

struct NetSize {
    std::size_t silent = 0;
    std::size_t arcs = 0;
};

NetSize size_of(const PetriNet& net) {
    NetSize size;
    for (const Transition& transition : net.transitions) {
        size.silent += transition.label ? 0 : 1;
        size.arcs += transition.inputs.size() + transition.outputs.size();
    }
    return size;
}

std::string model_json(const Model& model, const CompiledModel& compiled) {
    const PetriNet& net = model.net;
    const Shape shape = shape_of(compiled.program);

    const auto traffic_json = [](const StepTraffic& step) {
        return add_traffic(JsonObject().add("lanes", step.lanes), step.traffic).finish();
    };
    return JsonObject::document("blindfit-model-inspection", 1)
        .add("name", model.name)
        .add("format", model.format)
        .add("fingerprint", fingerprint(net, ""))
        .add("places", net.places.size())
        .add("transitions", net.transitions.size())
        .add("silent_transitions", size_of(net).silent)
        .add("arcs", size_of(net).arcs)
        .add("initial_marking", marking_json(marking_of(net, &Place::initial_tokens)))
        .add("final_marking", marking_json(marking_of(net, &Place::final_tokens)))
        .add("activities", compiled.activities)
        .add("counting", name_of(compiled.counting))
        .add("disclosure", name_of(compiled.disclosure))
        .add("step", circuit_json(shape.step))
        .add("closing_step", circuit_json(shape.closing))
        .add("traffic_per_step", json_array(traffic_per_step(compiled.program), traffic_json))
        .add("notes", compiled.notes)
        .finish()
        .text;
}

std::string model_text(const Model& model, const CompiledModel& compiled) {
    const PetriNet& net = model.net;
    const Shape shape = shape_of(compiled.program);
    std::string text = fmt::format("{}: a process model ({})\n", printable(model.name), model.format);
    text += fact("Size", fmt::format("{}, {} ({} silent), {}", counted(net.places.size(), "place"),
                                     counted(net.transitions.size(), "transition"), size_of(net).silent,
                                     counted(size_of(net).arcs, "arc")));
    text += fact("Initial marking", marking_text(marking_of(net, &Place::initial_tokens)));
    text += fact("Final marking", marking_text(marking_of(net, &Place::final_tokens)));
    text += fact("Fingerprint", fingerprint(net, ""));

    std::vector<std::string> names;
    std::ranges::transform(compiled.activities, std::back_inserter(names), quote);
    text += "\nA log owner would learn\n";
    text += fact(counted(names.size(), "activity", "activities"), fmt::to_string(fmt::join(names, ", ")));
    text += fact("Shape", "each round's lookups and their degrees, which can confirm a guessed net; and timing");
    text += fact("Results", fmt::format("{} (--disclose {}); answers to enough chosen traces reveal the net",
                                        disclosed_results(compiled.disclosure), name_of(compiled.disclosure)));

    text += fmt::format("\nCost under bfv, with {} counting\n", name_of(compiled.counting));
    text += fact("Each step", circuit_text(shape.step));
    text += fact("Closing step", circuit_text(shape.closing));
    for (const StepTraffic& step : traffic_per_step(compiled.program)) {
        text += fact(counted(step.lanes, "lane"),
                     fmt::format("{} sent and {} received in each step", format_bytes(step.traffic.bytes_sent),
                                 format_bytes(step.traffic.bytes_received)));
    }
    return text;
}

struct LogSize {
    std::size_t events = 0;
    std::size_t shortest = 0;
    std::size_t longest = 0;
    std::vector<std::pair<std::string, std::size_t>> activities;  ///< With their events, most frequent first.
};

LogSize size_of(const EventLog& log) {
    std::vector<std::size_t> cases(log.variants.size());
    for (const Case& each : log.cases) {
        ++cases[each.variant];
    }
    LogSize size;
    for (const std::string& name : log.activities) {
        size.activities.emplace_back(name, 0);
    }
    for (std::size_t variant = 0; variant < cases.size(); ++variant) {
        const Trace& trace = log.variants[variant];
        size.events += cases[variant] * trace.size();
        size.shortest = variant == 0 ? trace.size() : std::min(size.shortest, trace.size());
        size.longest = std::max(size.longest, trace.size());
        for (const ActivityId activity : trace) {
            size.activities[index_of(activity)].second += cases[variant];
        }
    }
    std::ranges::stable_sort(size.activities, std::greater(), [](const auto& entry) { return entry.second; });
    return size;
}

std::string log_json(const EventLog& log, const LogSize& size) {
    const auto activity_json = [](const auto& entry) {
        return JsonObject().add("name", entry.first).add("events", entry.second).finish();
    };
    return JsonObject::document("blindfit-log-inspection", 1)
        .add("name", log.name)
        .add("format", log.format)
        .add("sha256", log.sha256)
        .add("cases", log.cases.size())
        .add("events", size.events)
        .add("variants", log.variants.size())
        .add("shortest_trace", size.shortest)
        .add("longest_trace", size.longest)
        .add_lines("activities", size.activities, activity_json)
        .add("attribute_names", log.attribute_names)
        .add("notes", log.notes)
        .finish()
        .text;
}

std::string log_text(const EventLog& log, const LogSize& size) {
    std::string text = fmt::format("{}: an event log ({})\n", printable(log.name), log.format);
    text += fact("Size", fmt::format("{}, {}, {}", counted(log.cases.size(), "case"), counted(size.events, "event"),
                                     counted(log.variants.size(), "variant")));
    text += fact("Trace length", fmt::format("{} to {}", format_count(size.shortest), counted(size.longest, "event")));
    text += fact("SHA-256", log.sha256);
    text += fmt::format("\n{}, with their events\n", counted(size.activities.size(), "activity", "activities"));
    for (std::size_t i = 0; i < std::min(size.activities.size(), listed_activities); ++i) {
        const auto& [name, events] = size.activities[i];
        text += fmt::format("  {:>10}  {}\n", format_count(events), printable(name));
    }
    if (size.activities.size() > listed_activities) {
        text += "  and more; --format json lists all\n";
    }
    return text;
}

}  // namespace

Answer inspect(const EventLog& log, Spelling spelling) {
    const LogSize size = size_of(log);
    return {log_text(log, size), log_json(log, size), warnings_among(log.notes, spelling)};
}

Answer inspect(const Model& model, const Net& net, Spelling spelling, const NoteListener& tell) {
    CompiledModel compiled = compile(model.net, compile_options_of(net));
    if (tell) {
        std::ranges::for_each(compiled.notes, tell);
    }
    compiled.notes.insert(compiled.notes.begin(), model.notes.begin(), model.notes.end());
    return {respell(model_text(model, compiled), spelling), model_json(model, compiled),
            warnings_among(compiled.notes, spelling)};
}

}  // namespace blindfit
