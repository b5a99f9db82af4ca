#include <fmt/format.h>

#include <algorithm>

#include "core/wording.hpp"
#include "model/bpmn/translator.hpp"
#include "model/reduce.hpp"

// Ids and the order of places and transitions decide a net's fingerprint, which users keep as evidence.
namespace blindfit::model::bpmn {

namespace {

/// Before the net is reduced. Throwers with many catchers, and inclusive joins, grow with the square of the diagram.
constexpr std::size_t max_translated_arcs = 200'000;

}  // namespace

Translator::Translator(const Diagram& diagram, Draft& draft)
    : diagram_(diagram), draft_(draft), plans_(plan_translation(diagram)) {}

Translation Translator::run() {
    for (std::size_t inbox = 0; inbox < diagram_.inboxes; ++inbox) {
        const PlaceId place = add_place(fmt::format("(messages {})", inbox + 1), 0);
        result_.guards.places.back().holds_messages = true;
        inboxes_.push_back({place, place});
    }
    for (std::size_t number = 0; number < diagram_.pools.size(); ++number) {
        add_pool(diagram_.pools[number], number);
    }
    while (!pending_.empty()) {
        Scope& scope = *pending_.back();
        pending_.pop_back();
        add_scope(scope);
    }
    return std::move(result_);
}

Region Translator::add_region(Region parent, bool is_position) {
    result_.guards.regions.push_back({parent, is_position});
    return result_.guards.regions.size() - 1;
}

PlaceId Translator::add_place(std::string id, Region region) {
    result_.guards.places.push_back({region});
    return draft_.add_place(std::move(id));
}

PlaceId Translator::add_passing_place(const Scope& scope, std::size_t node, std::string_view part) {
    const PlaceId place = add_place(scope.id(node, part), scope.positions[node]);
    result_.guards.places.back().is_passing = true;
    return place;
}

void Translator::add(Step step) {
    size_ += step.inputs.size() + step.outputs.size();
    size_ += step.guard && step.guard->join ? step.guard->join->reach.size() : 0;
    if (size_ > max_translated_arcs) {
        draft_.fail(fmt::format("the diagram's net would have over {} arcs; simplify or split the model",
                                format_count(max_translated_arcs)),
                    ErrorCode::limit_exceeded);
    }
    if (step.guard) {
        result_.guards.transitions[draft_.net.transitions.size()] = std::move(*step.guard);
    }
    draft_.net.transitions.push_back(
        {std::move(step.id), std::move(step.label), arcs_to(step.inputs), arcs_to(step.outputs)});
}

void Translator::add_pool(std::size_t graph, std::size_t number) {
    const Graph& pool = diagram_.graphs[graph];
    const PlaceId entry = add_place(number == 0 ? "(start)" : fmt::format("(start {})", number + 1), 0);
    pending_.push_back(&scopes_.emplace_back(Scope{pool, plans_[graph], entry}));
    if (!pool.starts_on_demand()) {
        draft_.net.places.back().initial_tokens = 1;
        return;
    }
    for (const std::size_t start : pool.starts) {
        const Node& node = pool.nodes[start];
        Inbox& inbox = inboxes_[node.inbox.value_or(0)];
        result_.guards.places[index_of(inbox.arrived)].holds_messages = false;  // It must not be left unread.
        inbox.delivered = add_place(node.id + ":message", 0);
        add({node.id + ":arrive", {inbox.arrived}, {entry, inbox.delivered}});
    }
}

void Translator::add_entry(Scope& scope) {
    const Graph& graph = scope.graph;
    if (const std::size_t use = ++uses_[&graph]; use > 1) {
        scope.suffix = fmt::format("#{}", use);
    }
    const std::string id = attribute(graph.element, "id") + scope.suffix;
    PlaceId entry = scope.entry;
    std::optional<Guard> watch;
    if (scope.plan.is_framed) {
        const Region whole = add_region(scope.region);
        const Region work = add_region(whole);
        const Frame frame = scope.frame.emplace(Frame{whole, add_place(id + ":open", whole)});
        entry = add_place(id + ":entered", work);
        lay_out(scope, work);
        Places filled = add_event_subprocesses(scope, frame, work);
        filled.insert(filled.end(), {frame.running, entry});
        add({id + ":open", {scope.entry}, filled, {}, one_at_a_time(whole, graph.element)});
        add({id + ":close", {frame.running}, scope.exit, {}, Guard{.needs_empty = work, .clears = whole}});
    } else if (scope.plan.may_overlap && std::ranges::any_of(graph.nodes, &Node::joins)) {
        const Region region = add_region(scope.region);
        lay_out(scope, region);
        watch = {.needs_empty = region,
                 .assumption = fmt::format("{} can start again before it is over; it is assumed that its joins take "
                                           "tokens from any of its runs",
                                           describe_with_name(graph.element)),
                 .only_watches = true};
    } else {
        lay_out(scope, scope.region);
    }
    Places starts;
    for (const std::size_t start : graph.starts) {
        starts.push_back(input_of(scope, start));
        if (!graph.starts_together) {
            add({scope.id(start, ":start"), {entry}, {starts.back()}, {}, watch});
        }
    }
    if (graph.starts_together) {
        add({id + ":start", {entry}, starts.empty() && !scope.frame ? scope.exit : starts, {}, watch});
    }
}

void Translator::add_scope(Scope& scope) {
    const Graph& graph = scope.graph;
    add_entry(scope);
    for (const Node& node : graph.nodes) {
        for (const Flow& flow : node.outgoing) {
            if (graph.nodes[flow.target].reachable) {
                input_of(scope, flow.target, flow.slot, flow.id);
            }
        }
    }
    for (std::size_t at = 0; at < graph.nodes.size(); ++at) {
        const Node& node = graph.nodes[at];
        if (!node.reachable) {
            add_unreachable(node);
        } else if (node.kind == Kind::activity) {
            add_activity(scope, at);
        } else if (node.is_event()) {
            add_event(scope, at);
        } else {
            add_gateway(scope, at);
        }
    }
}

void Translator::lay_out(Scope& scope, Region region) {
    scope.homes.assign(scope.graph.nodes.size(), region);
    // A handler that lies within another is the smaller one.
    std::multimap<std::size_t, std::size_t, std::greater<>> by_size;
    for (const auto& [event, handler] : scope.plan.handlers) {
        by_size.emplace(handler.nodes.size(), event);
    }
    for (const auto& [size, event] : by_size) {
        const Region own = add_region(scope.homes[event]);
        for (const std::size_t node : scope.plan.handlers.at(event).nodes) {
            scope.homes[node] = own;
        }
    }
    scope.positions = scope.homes;
    if (scope.plan.has_inclusive_joins && !scope.plan.blocks) {
        for (Region& position : scope.positions) {
            position = add_region(position, true);
        }
    }
}

/// The place where a flow's token waits. A join has one for each flow; any one flow starts another node.
PlaceId Translator::input_of(Scope& scope, std::size_t node, std::size_t slot, const std::string& flow) {
    const Node& target = scope.graph.nodes[node];
    const auto [known, is_new] = scope.inputs.try_emplace({node, target.joins() ? slot : 0});
    if (is_new) {
        const bool is_named_by_flow = !flow.empty() && (target.joins() || target.kind == Kind::parallel);
        known->second = add_place(is_named_by_flow ? flow + scope.suffix : scope.id(node), scope.positions[node]);
        if (target.joins() || target.inbox) {
            result_.guards.places.back().waiter = describe_with_name(target.element);
            result_.guards.places.back().awaits_message = target.inbox.has_value();
        }
    }
    return known->second;
}

void Translator::add_gateway(Scope& scope, std::size_t node) {
    const Node& gateway = scope.graph.nodes[node];
    Step step{scope.id(node)};
    const auto leads_here = [&](const auto& block) {
        return block.second.join == node && scope.graph.nodes[block.first].count_flows(Taken::always) == 0;
    };
    const bool joins_inclusively = gateway.kind == Kind::inclusive && gateway.joins();
    if (joins_inclusively && !scope.plan.blocks) {
        step.guard = Guard{.join = inclusive_join(scope, node)};
    } else if (joins_inclusively && scope.plan.blocks && std::ranges::any_of(*scope.plan.blocks, leads_here)) {
        step.inputs = {joined_place(scope, node)};
    } else {
        for (std::size_t slot = 0; slot < (gateway.joins() ? gateway.incoming : 1); ++slot) {
            step.inputs.push_back(input_of(scope, node, slot));
        }
    }
    pass_on(scope, node, std::move(step));
}

PlaceId Translator::joined_place(Scope& scope, std::size_t join) {
    const auto [known, is_new] = scope.joined.try_emplace(join);
    if (is_new) {
        known->second = add_place(scope.id(join), scope.positions[join]);
    }
    return known->second;
}

InclusiveJoin Translator::inclusive_join(Scope& scope, std::size_t node) {
    const Graph& graph = scope.graph;
    InclusiveJoin join{Places(graph.nodes[node].incoming)};
    std::vector<std::vector<std::size_t>> sources(graph.nodes.size());
    std::vector<std::pair<std::size_t, std::uint64_t>> open;
    for (std::size_t from = 0; from < graph.nodes.size(); ++from) {
        std::ranges::for_each(graph.successors(from), [&](std::size_t to) { sources[to].push_back(from); });
        for (const Flow& flow : graph.nodes[from].outgoing) {
            if (flow.target == node) {
                join.slots[flow.slot] = input_of(scope, node, flow.slot);
                open.emplace_back(from, std::uint64_t{1} << flow.slot);
            }
        }
    }
    while (!open.empty()) {
        const auto [at, slot] = open.back();
        open.pop_back();
        if (at != node && (join.reach[scope.positions[at]] & slot) == 0) {
            join.reach[scope.positions[at]] |= slot;
            for (const std::size_t source : sources[at]) {
                open.emplace_back(source, slot);
            }
        }
    }
    return join;
}

void Translator::pass_on(Scope& scope, std::size_t node, Step step) {
    const Node& source = scope.graph.nodes[node];
    if (!source.chooses_one() && source.count_flows(Taken::maybe) == 0) {
        if (source.outgoing.empty() && !scope.frame) {
            step.outputs.insert(step.outputs.end(), scope.exit.begin(), scope.exit.end());
        }
        for (const Flow& flow : source.outgoing) {
            step.outputs.push_back(input_of(scope, flow.target, flow.slot));
        }
        add(std::move(step));
        return;
    }
    const bool is_block = scope.plan.blocks && scope.plan.blocks->contains(node);
    const bool is_bare = step.inputs.size() == 1 && step.outputs.empty() && !step.label && !step.guard;
    const PlaceId from = is_bare ? step.inputs[0] : add_passing_place(scope, node, ":choice");
    if (!is_bare) {
        step.outputs.push_back(from);
        add(std::move(step));
    }
    if (is_block) {
        add_block(scope, node, scope.plan.blocks->at(node), from);
    } else if (source.chooses_one()) {
        for (const Flow& flow : source.outgoing) {
            add({flow.id + scope.suffix, {from}, {input_of(scope, flow.target, flow.slot)}});
        }
    } else {
        add_inclusive_split(scope, node, from);
    }
}

void Translator::add_block(Scope& scope, std::size_t node, const Block& block, PlaceId from) {
    const PlaceId to = joined_place(scope, block.join);
    std::vector<Branch> branches;
    for (std::size_t i = 0; i < block.slots.size(); ++i) {
        const Flow& flow = scope.graph.nodes[node].outgoing[i];
        const Branch branch{flow.id + scope.suffix, input_of(scope, flow.target, flow.slot),
                            input_of(scope, block.join, block.slots[i])};
        result_.guards.places[index_of(branch.to)].waiter.clear();
        if (flow.taken == Taken::otherwise) {
            add({branch.id + ":take", {from}, {branch.from}});
            add({branch.id + ":join", {branch.to}, {to}});
        } else {
            branches.push_back(branch);
        }
    }
    add_inclusive_block(draft_, scope.id(node), from, branches, to);
    result_.guards.places.resize(draft_.net.places.size(), {scope.positions[node]});
}

/// Decides on each flow with a condition in turn, and remembers whether any has been taken.
void Translator::add_inclusive_split(Scope& scope, std::size_t node, PlaceId from) {
    result_.wants_states = true;
    const Node& source = scope.graph.nodes[node];
    PlaceId none = add_passing_place(scope, node, ":split");
    std::optional<PlaceId> some;
    Step first{scope.id(node, ":split"), {from}, {none}};
    Places defaults;
    std::size_t left = source.count_flows(Taken::maybe);
    const bool may_take_none = left < source.outgoing.size();
    for (const Flow& flow : source.outgoing) {
        const PlaceId target = input_of(scope, flow.target, flow.slot);
        if (flow.taken != Taken::maybe) {
            (flow.taken == Taken::always ? first.outputs : defaults).push_back(target);
            continue;
        }
        const std::string id = flow.id + scope.suffix;
        const PlaceId next_some = add_passing_place(scope, node, ":some:" + flow.id);
        const PlaceId next_none = add_passing_place(scope, node, ":none:" + flow.id);
        add({id + ":first", {none}, {next_some, target}});
        if (--left > 0 || may_take_none) {
            add({id + ":skip-too", {none}, {next_none}});
        }
        if (some) {
            add({id + ":also", {*some}, {next_some, target}});
            add({id + ":skip", {*some}, {next_some}});
        }
        some = next_some;
        none = next_none;
    }
    add(std::move(first));
    add({scope.id(node, ":some"), {some.value_or(none)}, {}});
    if (may_take_none) {
        add({scope.id(node, ":none"), {none}, defaults});
    }
}

}  // namespace blindfit::model::bpmn
