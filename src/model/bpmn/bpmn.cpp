#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "core/option.hpp"
#include "core/wording.hpp"
#include "model/automata/explore.hpp"
#include "model/bpmn/stages.hpp"
#include "model/bpmn/translator.hpp"
#include "model/reading/formats.hpp"
#include "model/reduce.hpp"

// A diagram is translated to a net with guards. If it has none, that net is reduced and used. Otherwise its states are
// followed, and their automaton becomes the net.
namespace blindfit::model {
namespace {

using bpmn::Diagram;
using bpmn::Translation;

// In steps of about a nanosecond.
constexpr std::uint64_t effort_for_states = 1'000'000'000;
constexpr std::uint64_t effort_for_warnings = 50'000'000;

/// Where tokens can pile up without end, the first of these caps that gives few enough states is assumed.
constexpr std::array<std::size_t, 2> token_caps{3, 2};

constexpr std::size_t max_causes_listed = 5;

/// Replaces the draft's net with the automaton of its runs. False if that is too large.
bool use_states(const XmlFile& file, const Diagram& diagram, const Translation& translation, Draft& draft) {
    std::optional<std::size_t> cap;
    for (auto next_cap = token_caps.begin();; cap = *next_cap++) {
        Exploration states = explore(draft.net, translation.guards, effort_for_states, cap);
        const bool finishes = states.is_complete && drop_dead_ends(states.nodes);
        std::optional<PetriNet> net =
            states.is_complete ? state_machine(states.nodes, draft.net.activities(), effort_for_states) : std::nullopt;
        if (net) {
            review_runs(file, diagram, translation.guards, states, finishes, draft);
            if (cap) {
                draft.warn(
                    fmt::format("tokens or messages can pile up in the diagram, in numbers that no net can "
                                "follow; it is assumed that at most {} wait at one step",
                                *cap));
            }
            draft.net = std::move(*net);
            draft.note(
                "the diagram has no small Petri net, so the net is the automaton of its runs, with a place for "
                "each state");
            return true;
        }
        while (next_cap != token_caps.end() && *next_cap >= states.most_tokens) {
            ++next_cap;
        }
        if (next_cap == token_caps.end()) {
            return false;
        }
    }
}

[[noreturn]] void refuse_states(const Diagram& diagram, const Draft& draft) {
    const std::vector<Element> elements = bpmn::beyond_plain_nets(diagram);
    std::vector<std::string> causes(elements.size());
    std::ranges::transform(elements, causes.begin(), bpmn::describe_with_name);
    draft.fail(
        compose("the diagram has no small Petri net because of {}, and too much in it can happen side by "
                "side to follow its states: the limits are {} markings, and an automaton of {} states and "
                "{} edges; {}",
                list_some(causes, max_causes_listed, ", ", ", "), format_count(max_automaton_markings),
                format_count(max_automaton_states), format_count(max_transitions),
                diagram.pools.size() > 1
                    ? compose("check one pool at a time, with {}", option::net)
                    : compose("redraw that part, split the model, or make steps that need no check silent with {}",
                              option::silent)),
        ErrorCode::limit_exceeded);
}

}  // namespace

void read_bpmn(const XmlFile& file, const ModelOptions& options, Draft& draft) {
    bpmn::Source source(file, options.visible_events);
    Diagram diagram = read_diagram(source, choose_pools(source, options, draft));
    source.refuse_if_faulty();
    if (options.all_pools) {
        connect_pools(source, diagram, draft);
    }
    trace_throws(diagram);
    review_drawing(diagram, draft);
    const Translation translation = bpmn::Translator(diagram, draft).run();
    std::ranges::for_each(translation.assumptions, [&](const std::string& text) { draft.warn(text); });
    settle_translation(draft, options);

    const bool is_plain_net = translation.guards.only_watch() && diagram.inboxes == 0;
    if ((!is_plain_net || translation.wants_states) && use_states(file, diagram, translation, draft)) {
        return;
    }
    Exploration states = explore(draft.net, translation.guards, effort_for_warnings);
    const bool finishes = states.is_complete && drop_dead_ends(states.nodes);
    review_runs(file, diagram, translation.guards, states, finishes, draft);
    if (!is_plain_net) {
        refuse_states(diagram, draft);
    }
    reduce(draft.net);
    bpmn::add_final_places(draft);
    reduce(draft.net);
}

}  // namespace blindfit::model
