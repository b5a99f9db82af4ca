#pragma once

#include <deque>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "model/automata/guards.hpp"
#include "model/bpmn/plan.hpp"

namespace blindfit::model::bpmn {

/// What goes with the net of a diagram. That net is complete when it is empty.
struct Translation {
    Guards guards;
    /// Even without guards, the net has choices that replay would have to guess, or tokens that may pile up.
    bool wants_states = false;
    std::set<std::string> assumptions;
};

/// Adds a diagram to a draft's net in the plain way: a silent transition for every event and every branch of a gateway.
/// Its parts are in translate_flows.cpp, translate_activities.cpp and translate_events.cpp.
class Translator {
public:
    Translator(const Diagram& diagram, Draft& draft);

    [[nodiscard]] Translation run();

private:
    using Places = std::vector<PlaceId>;

    /// A transition in the making.
    struct Step {
        std::string id;
        Places inputs;
        Places outputs;
        std::optional<std::string> label;
        std::optional<Guard> guard;
    };

    /// A region that can be emptied, with a place whose token shows that it runs.
    struct Frame {
        Region region = 0;
        PlaceId running{};
    };

    /// One use of a graph.
    struct Scope {
        const Graph& graph;
        const GraphPlan& plan;
        PlaceId entry{};
        Places exit;
        Region region = 0;
        Scope* parent = nullptr;
        std::size_t host = 0;  ///< The node of the parent that it is the content of.

        std::string suffix;  ///< Keeps the ids of a second use apart.
        std::optional<Frame> frame;
        std::vector<Region> homes;      ///< For each node, the region of the scope or of the handler that it is in.
        std::vector<Region> positions;  ///< For each node, the region of its places.
        std::map<std::pair<std::size_t, std::size_t>, PlaceId> inputs;  ///< By node and slot.
        std::map<std::size_t, PlaceId> joined;  ///< For the join of an inclusive block, the place after the block.
        std::map<std::size_t, Frame> frames;    ///< Of activities.
        std::map<std::size_t, PlaceId> due;     ///< For an event that happens only once, a token until it has.

        [[nodiscard]] std::string id(std::size_t node, std::string_view part = "") const {
            return graph.nodes[node].id + suffix + std::string(part);
        }
    };

    /// The places of the messages to one node. They differ for the start event of a pool, which the message first
    /// starts.
    struct Inbox {
        PlaceId arrived{};
        PlaceId delivered{};
    };

    // translate_flows.cpp
    Region add_region(Region parent, bool is_position = false);
    PlaceId add_place(std::string id, Region region);
    PlaceId add_passing_place(const Scope& scope, std::size_t node, std::string_view part);
    void add(Step step);
    void add_pool(std::size_t graph, std::size_t number);
    void add_entry(Scope& scope);
    void add_scope(Scope& scope);
    void lay_out(Scope& scope, Region region);
    PlaceId input_of(Scope& scope, std::size_t node, std::size_t slot = 0, const std::string& flow = "");
    void add_gateway(Scope& scope, std::size_t node);
    [[nodiscard]] InclusiveJoin inclusive_join(Scope& scope, std::size_t node);
    /// Adds a step that also gives the node's token to its flows, or ends it.
    void pass_on(Scope& scope, std::size_t node, Step step);
    void add_block(Scope& scope, std::size_t node, const Block& block, PlaceId from);
    PlaceId joined_place(Scope& scope, std::size_t join);
    void add_inclusive_split(Scope& scope, std::size_t node, PlaceId from);

    // translate_activities.cpp
    void add_activity(Scope& scope, std::size_t node);
    /// Gives the place after the last repeat, and adds those in which a task is under way to `busy`.
    PlaceId add_repeats(Scope& scope, std::size_t node, PlaceId before, Places& busy);
    void add_instance(Scope& scope, std::size_t node, const std::string& id, PlaceId from, PlaceId to, Places& busy);
    void add_unreachable(const Node& node);

    // translate_events.cpp
    void receive(const Node& node, Step& step) const;
    void send(const Node& node, Step& step) const;
    [[nodiscard]] static Guard one_at_a_time(Region region, Element what);
    void add_event(Scope& scope, std::size_t node);
    void add_stop(const Scope& scope, Step step);
    void add_throw(Scope& scope, std::size_t node, Step step);
    void add_boundary(Scope& scope, std::size_t host, std::size_t event, const Places& busy);
    /// Gives what the event then has to do.
    Step add_backlog(Scope& scope, std::size_t host, std::size_t event);
    /// Gives the places that must be filled when the scope starts.
    Places add_event_subprocesses(Scope& scope, const Frame& frame, Region work);

    const Diagram& diagram_;
    Draft& draft_;
    std::vector<GraphPlan> plans_;
    std::deque<Scope> scopes_;
    std::vector<Scope*> pending_;
    std::map<const Graph*, std::size_t> uses_;
    std::vector<Inbox> inboxes_;
    std::optional<PlaceId> never_;
    std::set<const Node*> unreachable_;
    std::size_t size_ = 0;
    Translation result_;
};

}  // namespace blindfit::model::bpmn
