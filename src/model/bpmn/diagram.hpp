#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/reading/xml.hpp"

// The control flow of a BPMN file, as it is drawn.
namespace blindfit::model::bpmn {

enum class Kind { activity, start, event, boundary, exclusive, inclusive, parallel };

/// What an event throws or catches. All that come from outside the diagram, such as timers, are `other`.
enum class Trigger { none, other, error, escalation, cancel, terminate, link, compensation };

struct Cause {
    Trigger trigger = Trigger::none;
    std::string ref;         ///< The id of its error, escalation or signal, if it names one.
    std::string code;        ///< The code of that error or escalation, if it has one.
    bool is_sought = false;  ///< Some catching event of the diagram has the same `ref`.

    /// Whether throwing it stops other branches.
    [[nodiscard]] bool stops() const {
        return trigger == Trigger::terminate || trigger == Trigger::error || trigger == Trigger::cancel;
    }
};

/// When a flow gets a token from a node other than an exclusive gateway.
enum class Taken {
    always,
    maybe,      ///< It has a condition.
    otherwise,  ///< It is the default: taken just when no flow with a condition is.
};

struct Flow {
    std::string id;
    std::size_t target = 0;
    std::size_t slot = 0;  ///< Its position among the flows into the target.
    Taken taken = Taken::always;
    bool has_name = false;
};

/// How often an activity runs for one token.
struct Repeats {
    int fewest = 1;
    std::optional<int> most = 1;
    bool side_by_side = false;  ///< The instances may overlap.
    bool is_rounded = false;    ///< The file's count is too large to follow.
    bool is_open = false;       ///< The file gives no number of instances.
};

/// A larger count of repeats is read as "any number".
inline constexpr int max_counted_repeats = 32;
/// More instances of a subprocess than this are read as running one after another.
inline constexpr int max_parallel_instances = 3;

struct Node {
    Element element;
    std::string id;
    Kind kind = Kind::event;
    std::optional<std::string> label;  ///< What a log calls it, if it shows there.
    std::size_t incoming = 0;
    std::vector<Flow> outgoing;
    bool reachable = false;
    bool is_matched_by_name = false;  ///< A call or link that found its other half only by the name that is drawn.

    // Of an activity.
    Repeats repeats;
    bool has_quantities = false;      ///< The file says that it takes or gives several tokens at a time.
    std::optional<std::size_t> body;  ///< The graph of a subprocess with content, or of a called process.
    std::vector<std::size_t> boundaries;
    bool is_event_subprocess = false;

    // Of an event. An event subprocess has those of its start event.
    Cause cause;
    bool throws = false;
    bool interrupts = false;
    bool fires_once = false;         ///< A timer with a date or a duration.
    bool has_counted_cycle = false;  ///< A timer that repeats a given number of times.
    bool is_thrown_to = false;       ///< It catches what an event of the diagram throws, and nothing from outside.
    bool leaks = false;  ///< It throws an error or escalation, or its content throws one that it does not catch.

    // Of a node in a collaboration. All message flows into a node fill one inbox.
    std::optional<std::size_t> inbox;
    std::vector<std::size_t> sends_to;
    bool sends_first = false;  ///< It sends when it starts, since the message that it waits for is the answer.

    [[nodiscard]] std::size_t count_flows(Taken taken) const;
    /// Whether it is an end event that stops other branches too.
    [[nodiscard]] bool aborts() const;
    [[nodiscard]] bool is_event() const { return kind != Kind::activity && !is_gateway(); }
    [[nodiscard]] bool is_gateway() const {
        return kind == Kind::exclusive || kind == Kind::inclusive || kind == Kind::parallel;
    }
    /// Whether it waits for tokens on several flows.
    [[nodiscard]] bool joins() const { return (kind == Kind::parallel || kind == Kind::inclusive) && incoming > 1; }
    /// Whether it is an event that a token just passes through.
    [[nodiscard]] bool is_inert() const;
    /// Whether a token leaves it by just one of its flows.
    [[nodiscard]] bool chooses_one() const;
    /// Whether a token that leaves it can become several.
    [[nodiscard]] bool forks() const { return outgoing.size() > 1 && !chooses_one(); }
    /// Whether its instances are few enough to be followed side by side.
    [[nodiscard]] bool has_parallel_copies() const;
};

/// One process or subprocess.
struct Graph {
    Element element;
    std::vector<Node> nodes;
    std::vector<std::size_t> starts;
    /// Start events are alternatives. Without any, all nodes that no flow enters start together.
    bool starts_together = false;
    std::vector<std::size_t> event_subprocesses;
    bool leaks = false;              ///< An error or escalation can leave it.
    std::vector<Element> leftovers;  ///< Flows and boundary events that are tied to nothing.

    /// Whether it starts only when another pool sends it a message.
    [[nodiscard]] bool starts_on_demand() const;

    /// Where a token at a node can go next: along its flows, or to its boundary events.
    [[nodiscard]] std::vector<std::size_t> successors(std::size_t node) const;
    /// For each node, whether it is one of `from` or follows one, on a path that does not touch `avoided`.
    [[nodiscard]] std::vector<bool> reached_from(std::vector<std::size_t> from,
                                                 std::optional<std::size_t> avoided = {}) const;
};

/// The name that is drawn beside an element, as a label. Empty if it has none.
[[nodiscard]] std::string drawn_name(Element element);

/// "task 'id' ('name')", since ids are often made up by the editor.
[[nodiscard]] std::string describe_with_name(Element element);

struct Diagram {
    std::vector<Graph> graphs;       ///< A graph comes after those of its subprocesses and calls.
    std::vector<std::size_t> pools;  ///< The graphs that a case runs through.
    std::size_t inboxes = 0;
};

}  // namespace blindfit::model::bpmn
