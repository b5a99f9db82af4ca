#include "inspection/inspection.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "alignment/compile.hpp"
#include "core/option.hpp"
#include "core/text.hpp"
#include "core/wording.hpp"
#include "engine/log_owner/engines.hpp"
#include "model/petri_net.hpp"
#include "program/reads.hpp"
#include "saved_result/result_members.hpp"
#include "serving/offer.hpp"
#include "tracking/compile.hpp"

namespace blindfit {
namespace {

JsonText circuit_json(const RoundDegrees& rounds) {
    return JsonObject()
        .add("rounds", rounds.size())
        .add("lookups", lookup_count(rounds))
        .add("degree_sum", degree_sum(rounds))
        .add("degrees", rounds)
        .finish();
}

Traffic traffic_of(const Shape& shape, std::uint32_t lanes, std::size_t steps) {
    return log_owner_engine(EngineKind::bfv).estimate(shape, {{lanes, std::vector(steps, lanes)}}).traffic;
}

/// What further steps add to a batch, which leaves out the keys and the closing step.
JsonText traffic_json(const Shape& shape) {
    return json_array(std::vector<std::uint32_t>{1, 64, 512, max_lanes}, [&](std::uint32_t lanes) {
        const Traffic shorter = traffic_of(shape, lanes, lane_change_steps);
        const Traffic longer = traffic_of(shape, lanes, 2 * lane_change_steps);
        const auto added = [&](std::uint64_t Traffic::*part) {
            return (longer.*part - shorter.*part) / lane_change_steps;
        };
        return add_traffic(JsonObject().add("lanes", lanes),
                           {added(&Traffic::bytes_sent), added(&Traffic::bytes_received), added(&Traffic::rounds)})
            .finish();
    });
}

/// What a method that works gives away, and the traffic of whole checks.
std::string method_text(Method method, Disclosure disclosure, const Shape& shape) {
    constexpr std::size_t events = 20;
    std::string text = fact("Works", "yes") + fact("Results", disclosed_results(method, disclosure));
    for (const std::uint32_t variants : {64U, max_lanes}) {
        const Traffic traffic = traffic_of(shape, variants, events);
        text += fact(variants == max_lanes ? "A large log" : "A small log",
                     fmt::format("sends {} and receives {}, for {} of {} events", format_bytes(traffic.bytes_sent),
                                 format_bytes(traffic.bytes_received), counted(variants, "distinct trace"), events));
    }
    return text;
}

struct Section {
    std::string text;
    JsonText json;
};

Section alignment_section(const PetriNet& net, CompileOptions options) {
    options.method = Method::alignments;
    const bool walks = options.disclosure == Disclosure::verdict;
    const Automaton automaton = walks ? automaton_to_walk(net, options.stop) : automaton_to_align(net, options.stop);
    const std::size_t states = automaton.states.size();
    const std::size_t edges = automaton.edge_count();
    const Shape shape =
        shape_of(walks ? compile_walk(net, automaton, options).program
                       : with_passing_rounds(compile_alignments(net, automaton, options).program, upload_on_a_line));
    return {method_text(Method::alignments, options.disclosure, shape),
            JsonObject()
                .add("states", states)
                .add("edges", edges)
                .add("backward_step", circuit_json(shape.is_reversed ? shape.step : shape.backward))
                .add("step", circuit_json(shape.is_reversed ? RoundDegrees() : shape.step))
                .add("closing_step", circuit_json(shape.closing))
                .add("traffic_per_step", traffic_json(shape))
                .finish()};
}

Section tracking_section(const PetriNet& net, CompileOptions options) {
    options.method = Method::track;
    const Shape shape = shape_of(compile_model(net, options).program);
    return {method_text(Method::track, options.disclosure, shape),
            JsonObject().add("walk_states", shape.walk_states).add("traffic_per_step", traffic_json(shape)).finish()};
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
    return text.empty() ? "empty" : text;
}

std::size_t silent_count(const PetriNet& net) {
    return std::ranges::count(net.transitions, std::optional<std::string>(), &Transition::label);
}

std::size_t arc_count(const PetriNet& net) {
    return std::transform_reduce(net.transitions.begin(), net.transitions.end(), std::size_t{0}, std::plus(),
                                 [](const Transition& each) { return each.inputs.size() + each.outputs.size(); });
}

std::string model_json(const Model& model, const CompiledModel& compiled, const JsonText& alignments,
                       const JsonText& tracking) {
    const PetriNet& net = model.net;
    const Shape shape = shape_of(compiled.program);

    return JsonObject::document("blindfit-model-inspection", 1)
        .add("name", model.name)
        .add("format", model.format)
        .add("fingerprint", fingerprint(net, ""))
        .add("places", net.places.size())
        .add("transitions", net.transitions.size())
        .add("silent_transitions", silent_count(net))
        .add("arcs", arc_count(net))
        .add("initial_marking", marking_of(net, &Place::initial_tokens))
        .add("final_marking", marking_of(net, &Place::final_tokens))
        .add("activities", compiled.activities)
        .add("counting", name_of(compiled.counting))
        .add("disclosure", name_of(compiled.disclosure))
        .add("step", circuit_json(shape.step))
        .add("closing_step", circuit_json(shape.closing))
        .add("traffic_per_step", traffic_json(shape))
        .add("walk_states", shape.walk_states + shape.referee_states)
        .add("alignments", alignments)
        .add("tracking", tracking)
        .add("notes", compiled.notes)
        .finish()
        .text;
}

std::string warnings_text(const std::vector<std::string>& warnings) {
    std::string text = warnings.empty() ? "\nNo warnings\n" : "\nWarnings\n";
    for (const std::string& warning : warnings) {
        text += hanging("  -", 4, printable(warning));
    }
    return text;
}

std::string learnt_text(const CompiledModel& compiled, Spelling spelling) {
    return "\nA customer, who owns the log, would learn\n" + activities_fact(compiled.activities) +
           fact("Results",
                compose("{} ({}); answers to enough chosen traces reveal the net",
                        disclosed_results(Method::replay, compiled.disclosure),
                        option::disclose.with(name_of(compiled.disclosure))),
                spelling) +
           fact("Shape", "the size and timing of the encrypted computation, which can confirm a guessed net") +
           fact("Fingerprint", "a salted one, and not that below; inspect a server's configuration to see it");
}

std::string net_text(const PetriNet& net) {
    return "\nThe net, as it was read\n" +
           fact("Size", fmt::format("{}, {} ({} silent), {}", counted(net.places.size(), "place"),
                                    counted(net.transitions.size(), "transition"), silent_count(net),
                                    counted(arc_count(net), "arc"))) +
           fact("Initial marking", marking_text(marking_of(net, &Place::initial_tokens))) +
           fact("Final marking", marking_text(marking_of(net, &Place::final_tokens))) +
           fact("Fingerprint", fingerprint(net, ""));
}

}  // namespace

Answer inspect(const Model& model, const Net& net, Spelling spelling, const NoteListener& tell, Method wanted) {
    const auto section = [&](Method method, Section (*make)(const PetriNet&, CompileOptions)) -> Section {
        CompileOptions options = compile_options_of(net);
        options.disclosure = std::min(options.disclosure, Disclosure::events);
        try {
            return make(model.net, options);
        } catch (const Error& error) {
            if (wanted == method) {
                throw;
            }
            return {fact("Works", "no: " + message_of(error), spelling),
                    JsonObject().add("problem", error.what()).finish()};
        }
    };
    const Section tracking = section(Method::track, tracking_section);
    const Section alignments = section(Method::alignments, alignment_section);
    CompileOptions replay = compile_options_of(net);
    replay.disclosure = model.net.transitions.size() > max_transitions ? Disclosure::verdict : replay.disclosure;
    CompiledModel compiled = compile_model(model.net, replay);
    compiled.program = with_passing_rounds(compiled.program, upload_on_a_line);  // As a server would run it.
    if (tell) {
        std::ranges::for_each(compiled.notes, tell);
    }
    compiled.notes.insert(compiled.notes.begin(), model.notes.begin(), model.notes.end());
    const std::vector<std::string> warnings = warnings_among(compiled.notes, spelling);
    std::string text = fmt::format("{}: a process model ({})\n", printable(model.name), model.format);
    text += learnt_text(compiled, spelling) + warnings_text(warnings);
    text += fmt::format("\nToken replay, with {} counting\n", name_of(compiled.counting));
    text += method_text(Method::replay, compiled.disclosure, shape_of(compiled.program));
    text += spell(compose("\nTracking open orders, with {}\n", option::method.with("track")), spelling) + tracking.text;
    text += spell(compose("\nAlignments, with {}\n", option::method.with("alignments")), spelling) + alignments.text;
    return {text + net_text(model.net), model_json(model, compiled, alignments.json, tracking.json), warnings};
}

}  // namespace blindfit
