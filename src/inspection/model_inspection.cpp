#include "inspection/inspection.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "alignment/compile.hpp"
#include "core/option.hpp"
#include "core/text.hpp"
#include "core/wording.hpp"
#include "engine/log_owner/engines.hpp"
#include "model/fingerprint.hpp"
#include "program/passing.hpp"
#include "saved_result/result_members.hpp"
#include "serving/offer.hpp"

namespace blindfit {
namespace {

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
std::vector<StepTraffic> traffic_per_step(const Shape& shape) {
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

JsonText traffic_json(const Shape& shape) {
    return json_array(traffic_per_step(shape), [](const StepTraffic& step) {
        return add_traffic(JsonObject().add("lanes", step.lanes), step.traffic).finish();
    });
}

std::string cost_text(const Shape& shape) {
    std::string text = shape.kept > 0 ? fact("Backward step", circuit_text(shape.backward)) : "";
    text += fact("Each step", circuit_text(shape.step)) + fact("Closing step", circuit_text(shape.closing));
    for (const StepTraffic& step : traffic_per_step(shape)) {
        text += fact(counted(step.lanes, "lane"),
                     fmt::format("{} sent and {} received in each step", format_bytes(step.traffic.bytes_sent),
                                 format_bytes(step.traffic.bytes_received)));
    }
    return text;
}

struct Section {
    std::string text;
    JsonText json;
};

Section alignment_section(const PetriNet& net, CompileOptions options) {
    Automaton automaton = automaton_to_align(net, options.stop);
    const std::size_t states = automaton.states.size();
    const std::size_t edges = automaton.edge_count();
    options.disclosure = std::min(options.disclosure, Disclosure::events);
    const Shape shape =
        shape_of(with_passing_rounds(compile_alignments(net, std::move(automaton), options).program, upload_on_a_line));
    return {fact("Automaton", fmt::format("{}, {}", counted(states, "state"), counted(edges, "edge"))) +
                fact("Results", disclosed_results(Method::alignments, options.disclosure)) + cost_text(shape),
            JsonObject()
                .add("states", states)
                .add("edges", edges)
                .add("beam", options.beam)
                .add("backward_step", circuit_json(shape.backward))
                .add("step", circuit_json(shape.step))
                .add("closing_step", circuit_json(shape.closing))
                .add("traffic_per_step", traffic_json(shape))
                .finish()};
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

std::string model_json(const Model& model, const CompiledModel& compiled, const JsonText& alignments) {
    const PetriNet& net = model.net;
    const Shape shape = shape_of(compiled.program);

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
        .add("traffic_per_step", traffic_json(shape))
        .add("alignments", alignments)
        .add("notes", compiled.notes)
        .finish()
        .text;
}

std::string model_text(const Model& model, const CompiledModel& compiled, Spelling spelling) {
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
    text += fact("Fingerprint", "a salted one, and not that above; inspect a server's configuration to see it");
    text += fact("Shape", "each round's lookups and their degrees, which can confirm a guessed net; and timing");
    text += fact("Results",
                 compose("{} ({}); answers to enough chosen traces reveal the net",
                         disclosed_results(Method::replay, compiled.disclosure),
                         option::disclose.with(name_of(compiled.disclosure))),
                 spelling);

    text += fmt::format("\nCost under bfv, with {} counting\n", name_of(compiled.counting));
    return text + cost_text(shape);
}

}  // namespace

Answer inspect(const Model& model, const Net& net, Spelling spelling, const NoteListener& tell, Method wanted) {
    Section alignments;
    try {
        alignments = alignment_section(model.net, compile_options_of(net));
    } catch (const Error& error) {
        if (wanted == Method::alignments) {
            throw;
        }
        alignments = {fact("Not possible", message_of(error), spelling),
                      JsonObject().add("problem", error.what()).finish()};
    }
    CompiledModel compiled = compile_model(model.net, compile_options_of(net));
    compiled.program = with_passing_rounds(compiled.program, upload_on_a_line);  // As a server would run it.
    if (tell) {
        std::ranges::for_each(compiled.notes, tell);
    }
    compiled.notes.insert(compiled.notes.begin(), model.notes.begin(), model.notes.end());
    return {spell(model_text(model, compiled, spelling) +
                      compose("\nCost under bfv, with {}\n", option::method.with("alignments")) + alignments.text,
                  spelling),
            model_json(model, compiled, alignments.json), warnings_among(compiled.notes, spelling)};
}

}  // namespace blindfit
