#pragma once

#include <vector>

#include "model/automata/explore.hpp"
#include "model/bpmn/source.hpp"

// The stages before and after the Translator, in the order in which read_bpmn runs them.
// What is wrong with the file is kept in the Source, so that one refusal can name it all.
namespace blindfit::model::bpmn {

/// The processes that a case runs through: the only one, the one that --net names, or all with --all-pools.
[[nodiscard]] std::vector<Element> choose_pools(const Source& source, const ModelOptions& options, Draft& draft);

/// What an element says of itself, without its flows or content.
[[nodiscard]] Node read_node(Source& source, Element element, Kind kind);

/// One process or subprocess, without the content of its activities.
[[nodiscard]] Graph read_graph(Source& source, Element scope);

/// The pools, with their subprocesses and the processes that they call.
[[nodiscard]] Diagram read_diagram(Source& source, const std::vector<Element>& pools);

/// Ties the pools together by their message flows, and by the signals that start them.
void connect_pools(const Source& source, Diagram& diagram, Draft& draft);

/// Of some boundary events or event subprocesses of a graph, those that suit a throwing event best, if any does.
[[nodiscard]] std::vector<std::size_t> catchers_of(const Node& thrower, const Graph& graph,
                                                   const std::vector<std::size_t>& candidates);

/// Sets `is_sought`, `is_thrown_to` and `leaks` throughout the diagram.
void trace_throws(Diagram& diagram);

/// Notes and warnings on what is drawn. It also fills `draft.silent_events` and `draft.names_by_id`.
void review_drawing(const Diagram& diagram, Draft& draft);

/// Tells which timers, lanes and conditions no check looks at.
void note_what_is_passed_over(const Diagram& diagram, Draft& draft);

/// Warns of what was assumed, where no case can finish, and of activities that are in no finished case. `states` has
/// lost its dead ends, if any case `finishes`. Throws Error (invalid_model) if none does because the diagram is a
/// process map.
void review_runs(const XmlFile& file, const Diagram& diagram, const Guards& guards, const Exploration& states,
                 bool finishes, Draft& draft);

/// Takes a net that is complete when it is empty, and gives it final places that are full exactly then.
///
/// The replay fires a silent transition only for the sake of its outputs, so a silent end must fill a final place.
/// Each final place closes one *thread*: a set of places that starts with one token, and to which no transition adds
/// more than it takes. Whatever takes the token out of the thread puts it in the final place. Alternative ends share
/// a thread, and parallel ones get one each. Warns of a silent end that lies on no thread.
void add_final_places(Draft& draft);

}  // namespace blindfit::model::bpmn
