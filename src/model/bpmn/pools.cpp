#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "core/option.hpp"
#include "core/text.hpp"
#include "model/bpmn/stages.hpp"

namespace blindfit::model::bpmn {
namespace {

constexpr std::size_t max_pools_listed = 20;
constexpr std::size_t max_pool_activities_listed = 8;

std::vector<Element> in_collaborations(const Source& source, std::string_view name) {
    std::vector<Element> found;
    for (const Element collaboration : children(source.root(), "collaboration")) {
        std::ranges::copy(children(collaboration, name), std::back_inserter(found));
    }
    return found;
}

/// Those that no other process calls.
std::vector<Element> outermost(const Source& source, const std::vector<Element>& processes) {
    std::set<Element> called;
    for (const Element process : processes) {
        for (const Element node : source.nodes_within(process)) {
            if (const Element callee = source.called_by(node); callee != process) {
                called.insert(callee);
            }
        }
    }
    std::vector<Element> left = processes;
    std::erase_if(left, [&](Element process) { return called.contains(process); });
    return left.empty() ? processes : left;
}

/// Those of the other processes that just pass messages on, having events but no activity.
std::vector<Element> relays(const Source& source) {
    std::set<Element> senders;
    for (const Element flow : in_collaborations(source, "messageFlow")) {
        senders.insert(source.find(attribute(flow, "sourceRef")).parent());
    }
    std::vector<Element> processes = children(source.root(), "process");
    std::erase_if(processes, [&](Element process) {
        return !senders.contains(process) || source.has_content(process) || !child(process, "sequenceFlow");
    });
    return processes;
}

std::vector<Candidate> candidates_among(const Source& source, const std::vector<Element>& processes,
                                        const ModelOptions& options) {
    std::map<Element, std::string> pool_names;
    for (const Element pool : in_collaborations(source, "participant")) {
        pool_names[source.find(attribute(pool, "processRef"))] = attribute(pool, "name");
    }
    std::vector<Candidate> candidates;
    for (const Element process : processes) {
        const std::string name = attribute(process, "name");
        // Users see the name of the pool, but may give that of the process.
        const bool by_own_name = pool_names[process].empty() || options.net == name;
        candidates.push_back({attribute(process, "id"), by_own_name ? name : pool_names[process]});
    }
    return candidates;
}

std::string list_pools(const Source& source, const std::vector<Element>& processes) {
    const std::vector<Candidate> candidates = candidates_among(source, processes, {});
    std::vector<std::string> entries;
    for (std::size_t i = 0; i < processes.size(); ++i) {
        std::vector<std::string> activities;
        for (const Element node : source.nodes_within(processes[i])) {
            const std::string name = drawn_name(node);
            if (kind_of(node) == Kind::activity && !source.has_body(node) && !name.empty()) {
                activities.push_back(name);
            }
        }
        entries.push_back(candidates[i].describe() + " with " +
                          (activities.empty() ? "no named task" : quote_some(activities, max_pool_activities_listed)));
    }
    return list_some(entries, max_pools_listed, "; ", "; ");
}

class PoolConnector {
public:
    PoolConnector(const Source& source, Diagram& diagram) : source_(source), diagram_(diagram) {
        for (std::size_t g = 0; g < diagram.graphs.size(); ++g) {
            for (std::size_t n = 0; n < diagram.graphs[g].nodes.size(); ++n) {
                addresses_[diagram.graphs[g].nodes[n].element] = {g, n};
            }
        }
    }

    void connect(Draft& draft) {
        std::vector<std::string> ignored;
        for (const Element flow : in_collaborations(source_, "messageFlow")) {
            const Element from = source_.find(attribute(flow, "sourceRef"));
            const Element to = source_.find(attribute(flow, "targetRef"));
            if (addresses_.contains(from) && addresses_.contains(to)) {
                messages_.emplace(addresses_[from], addresses_[to]);
            } else {
                ignored.push_back(attribute(flow, "id"));
            }
        }
        add_signals();
        for (const auto& [from, to] : messages_) {
            if (!at(to).inbox) {
                at(to).inbox = diagram_.inboxes++;
            }
            at(from).sends_to.push_back(*at(to).inbox);
        }
        if (!ignored.empty()) {
            draft.note(fmt::format("the message flows {} do not join two steps of the pools, so nothing waits for them",
                                   quote_some(ignored)));
        }
        if (const std::vector<std::string> askers = find_requests(); !askers.empty()) {
            draft.note(fmt::format("{} wait for an answer to their own message, so they send it when they start",
                                   quote_some(askers)));
        }
    }

private:
    using Address = std::pair<std::size_t, std::size_t>;  ///< A graph, and a node of it.

    Node& at(Address address) { return diagram_.graphs[address.first].nodes[address.second]; }

    /// A signal has no flow. It starts every other pool whose start event names it.
    void add_signals() {
        std::multimap<std::string, Address> throwers;
        std::vector<Address> starts;
        for (const auto& [element, address] : addresses_) {
            if (at(address).cause.ref.empty() || !definition_of(source_, element, "signalEventDefinition")) {
                continue;
            }
            if (local_name(element) == "endEvent" || local_name(element) == "intermediateThrowEvent") {
                throwers.emplace(at(address).cause.ref, address);
            } else if (at(address).kind == Kind::start && std::ranges::count(diagram_.pools, address.first) > 0) {
                starts.push_back(address);
            }
        }
        for (const Address& start : starts) {
            for (auto [next, end] = throwers.equal_range(at(start).cause.ref); next != end; ++next) {
                if (next->second.first != start.first && messages_.size() < max_model_elements) {
                    messages_.emplace(next->second, start);
                }
            }
        }
    }

    /// An activity makes a request if a message to it comes from a step that can only follow its own message.
    std::vector<std::string> find_requests() {
        std::multimap<Address, Address> senders;
        for (const auto& [from, to] : messages_) {
            senders.emplace(to, from);
        }
        std::vector<std::string> askers;
        for (const auto& [asker, asked] : messages_) {
            if (at(asker).kind != Kind::activity || !at(asker).inbox || at(asker).sends_first) {
                continue;
            }
            const Graph& partner = diagram_.graphs[asked.first];
            const std::vector<bool> unasked = partner.reached_from(partner.starts, asked.second);
            for (auto [next, end] = senders.equal_range(asker); next != end; ++next) {
                const Address answer = next->second;
                at(asker).sends_first |= answer.first == asked.first && !unasked[answer.second];
            }
            if (at(asker).sends_first) {
                askers.push_back(at(asker).id);
            }
        }
        return askers;
    }

    const Source& source_;
    Diagram& diagram_;
    std::map<Element, Address> addresses_;
    std::set<std::pair<Address, Address>> messages_;
};

}  // namespace

std::vector<Element> choose_pools(const Source& source, const ModelOptions& options, Draft& draft) {
    if (options.all_pools && options.net) {
        draft.fail(
            compose("{} chooses one pool and {} takes all; leave one of them out", option::net, option::all_pools),
            ErrorCode::invalid_usage);
    }
    std::vector<Element> processes = children(source.root(), "process");
    std::erase_if(processes, [&](Element process) { return !source.has_content(process); });
    if (!options.net) {
        processes = outermost(source, processes);
    }
    if (options.all_pools && !processes.empty()) {
        std::ranges::copy(relays(source), std::back_inserter(processes));
        return processes;
    }
    if (!options.net && processes.size() > 1) {
        draft.fail(compose("holds more than one process: {}; choose one with {}, or read them as one process with {}",
                           list_pools(source, processes), option::net, option::all_pools));
    }
    const Element process = processes[choose(draft, candidates_among(source, processes, options), "process", options)];
    if (!in_collaborations(source, "messageFlow").empty()) {
        draft.note(
            fmt::format("message flows are ignored; only the control flow of {} is replayed", describe(process)));
    }
    return {process};
}

void connect_pools(const Source& source, Diagram& diagram, Draft& draft) {
    PoolConnector(source, diagram).connect(draft);
}

}  // namespace blindfit::model::bpmn
