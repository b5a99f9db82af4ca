#include "model/bpmn/token_game.hpp"

#include <algorithm>
#include <deque>
#include <map>

namespace blindfit::testing::drawn {
namespace {

struct Instance;

/// An activity that has taken a token, or an event subprocess that has been triggered.
struct Activation {
    int node = 0;
    int started = 0;      ///< How often. Without a maximum, 1 stands for more too.
    std::set<int> spent;  ///< The boundary timers that have gone off.
    std::vector<Instance> instances;
};

/// A process or subprocess that runs.
struct Instance {
    int process = 0;
    std::string tokens;  ///< A count for each flow.
    std::vector<Activation> active;
    std::set<int> spent;  ///< The event subprocesses that can no longer start.

    [[nodiscard]] bool is_over() const { return active.empty() && tokens.find_first_not_of('\0') == std::string::npos; }
};

struct Move {
    Instance after;
    std::string label;
    const Node* mover = nullptr;   ///< If it may send or receive.
    const Node* thrown = nullptr;  ///< An error or escalation that still looks for a catcher.
    bool is_from_event_subprocess = false;
};

using Moves = std::vector<Move>;

std::string key_of(const std::set<int>& spent) {
    return std::string(spent.begin(), spent.end()) + '|';
}

std::string key_of(const Instance& instance);

template <typename Item, typename Key>
std::string bag_key(const std::vector<Item>& items, const Key& key) {
    std::multiset<std::string> keys;
    std::ranges::for_each(items, [&](const Item& item) { keys.insert(key(item)); });
    std::string text = "{";
    std::ranges::for_each(keys, [&](const std::string& each) { text += each; });
    return text + '}';
}

std::string key_of(const std::vector<Instance>& instances) {
    return bag_key(instances, [](const Instance& instance) { return key_of(instance); });
}

std::string key_of(const Instance& instance) {
    return static_cast<char>(instance.process) + instance.tokens + key_of(instance.spent) +
           bag_key(instance.active, [](const Activation& each) {
               return std::string{static_cast<char>(each.node), static_cast<char>(each.started)} + key_of(each.spent) +
                      key_of(each.instances);
           });
}

bool is_thrown(Definition definition) {
    return definition == Definition::error || definition == Definition::escalation;
}

/// The moves of one instance.
class Rules {
public:
    /// Silent events could start any number of handlers. More than `enough` that have done nothing add no run.
    Rules(const Diagram& diagram, const Instance& now, int enough)
        : diagram_(diagram), process_(diagram.processes[now.process]), now_(now), enough_(enough) {}

    /// An instance whose start event is about to happen has no token on a flow yet, so that event happens at once.
    static Instance begin(const Diagram& diagram, int process) {
        Instance instance{process};
        for (const Flow& flow : diagram.processes[process].flows) {
            instance.tokens += static_cast<char>(flow.from == 0);
        }
        return instance;
    }

    Moves moves() {
        for (int node = 0; node < std::ssize(process_.nodes); ++node) {
            enter(node);
        }
        for (std::size_t at = 0; at < now_.active.size(); ++at) {
            work(at);
            interfere(at);
        }
        for (Move& move : moves_) {
            if (move.thrown != nullptr && !move.is_from_event_subprocess) {
                catch_in_event_subprocess(move);
            }
            move.is_from_event_subprocess = false;
        }
        return std::move(moves_);
    }

private:
    [[nodiscard]] std::vector<int> flows(int node, int Flow::*end) const {
        std::vector<int> found;
        for (int flow = 0; flow < std::ssize(process_.flows); ++flow) {
            if (process_.flows[flow].*end == node) {
                found.push_back(flow);
            }
        }
        return found;
    }

    [[nodiscard]] const Node& start_of(int node) const {
        return diagram_.processes[process_.nodes[node].content].nodes[0];
    }

    /// Tries every set of the flows out of a node, and keeps those that the conditions could select.
    void leave(int node, const Move& move) {
        const std::vector<int> out = flows(node, &Flow::from);
        const Type type = process_.nodes[node].type;
        for (unsigned chosen = out.empty() ? 0 : 1; chosen < 1U << out.size(); ++chosen) {
            Move next = move;
            bool any_true = false;
            bool skips_plain = false;
            std::optional<bool> takes_default;
            for (std::size_t i = 0; i < out.size(); ++i) {
                const bool taken = (chosen >> i & 1U) != 0;
                const Condition condition = process_.flows[out[i]].condition;
                next.after.tokens[out[i]] += static_cast<char>(taken);
                if (condition == Condition::otherwise) {
                    takes_default = taken;
                } else if (condition == Condition::some || type == Type::inclusive) {
                    any_true = any_true || taken;
                } else {
                    skips_plain = skips_plain || !taken;
                }
            }
            if (type == Type::exclusive ? (chosen & (chosen - 1)) == 0 : !skips_plain && takes_default != any_true) {
                moves_.push_back(std::move(next));
            }
        }
    }

    /// Whether a path from a node arrives at a gateway by a flow that has a token, and by one that has none.
    [[nodiscard]] std::pair<bool, bool> arrivals(int from, int gateway) const {
        std::pair<bool, bool> found;
        std::set<int> seen{gateway};
        for (std::vector<int> open{from}; !open.empty();) {
            const int node = open.back();
            open.pop_back();
            if (!seen.insert(node).second) {
                continue;
            }
            for (const int flow : flows(node, &Flow::from)) {
                open.push_back(process_.flows[flow].to);
                if (open.back() == gateway) {
                    (now_.tokens[flow] > 0 ? found.first : found.second) = true;
                }
            }
            for (int other = 0; other < std::ssize(process_.nodes); ++other) {
                if (process_.nodes[other].attached_to == node) {
                    open.push_back(other);
                }
            }
        }
        return found;
    }

    /// 13.3.3: every token with a path to an empty incoming flow must also have one to a flow that is not empty.
    [[nodiscard]] bool must_wait(int gateway) const {
        const auto holds_up = [&](int node) { return arrivals(node, gateway) == std::pair(false, true); };
        for (std::size_t flow = 0; flow < process_.flows.size(); ++flow) {
            if (now_.tokens[flow] > 0 && holds_up(process_.flows[flow].to)) {
                return true;
            }
        }
        return std::ranges::any_of(now_.active, holds_up, &Activation::node);
    }

    void enter(int at) {
        const Node& node = process_.nodes[at];
        if (node.type == Type::event_subprocess) {
            trigger(at);
            return;
        }
        std::vector<int> filled = flows(at, &Flow::to);
        const bool lacks_some = std::erase_if(filled, [&](int flow) { return now_.tokens[flow] == 0; }) > 0;
        if (node.type == Type::parallel || node.type == Type::inclusive) {
            if (!filled.empty() && !(node.type == Type::parallel ? lacks_some : must_wait(at))) {
                Move move{now_};
                std::ranges::for_each(filled, [&](int flow) { --move.after.tokens[flow]; });
                leave(at, move);
            }
            return;
        }
        for (const int flow : filled) {
            Move move{now_};
            --move.after.tokens[flow];
            const bool is_simple =
                node.fewest == 1 && node.most == 1 && std::ranges::count(process_.nodes, at, &Node::attached_to) == 0;
            if (node.type == Type::subprocess || !is_simple) {
                move.after.active.push_back({at});
                moves_.push_back(std::move(move));
                continue;
            }
            move.label = node.name;
            move.mover = &node;
            move.thrown = is_thrown(node.definition) ? &node : nullptr;
            if (node.definition == Definition::terminate) {
                empty(move.after);
            }
            leave(at, move);
        }
    }

    /// Takes all tokens away, and lets no event subprocess start any more.
    void empty(Instance& instance) const {
        std::ranges::fill(instance.tokens, '\0');
        instance.active.clear();
        for (int node = 0; node < std::ssize(process_.nodes); ++node) {
            instance.spent.insert(node);
        }
    }

    void start_event_subprocess(int node, Instance& instance) const {
        if (start_of(node).interrupts) {
            empty(instance);
        } else if (start_of(node).definition == Definition::one_timer) {
            instance.spent.insert(node);
        }
        instance.active.push_back({node, 1, {}, {begin(diagram_, process_.nodes[node].content)}});
    }

    [[nodiscard]] std::ptrdiff_t count_fresh(const std::vector<Instance>& instances) const {
        return std::ranges::count_if(
            instances, [&](const Instance& each) { return key_of(each) == key_of(begin(diagram_, each.process)); });
    }

    void trigger(int node) {
        std::ptrdiff_t fresh = 0;
        for (const Activation& activation : now_.active) {
            fresh += activation.node == node ? count_fresh(activation.instances) : 0;
        }
        if (!is_thrown(start_of(node).definition) && !now_.spent.contains(node) && !now_.is_over() && fresh < enough_) {
            start_event_subprocess(node, moves_.emplace_back(Move{now_, start_of(node).name}).after);
        }
    }

    static bool catches(const Node& catcher, const Node& thrown, int code) {
        return catcher.definition == thrown.definition && catcher.code == code;
    }

    void catch_in_event_subprocess(Move& move) const {
        for (int node = 0; node < std::ssize(process_.nodes) && move.thrown != nullptr; ++node) {
            if (process_.nodes[node].type == Type::event_subprocess &&
                (catches(start_of(node), *move.thrown, move.thrown->code) ||
                 catches(start_of(node), *move.thrown, 0))) {
                start_event_subprocess(node, move.after);
                move.thrown = nullptr;
            }
        }
    }

    static Move without(Move move, std::size_t activation) {
        move.after.active.erase(move.after.active.begin() + static_cast<std::ptrdiff_t>(activation));
        return move;
    }

    void work(std::size_t at) {
        const Activation& activation = now_.active[at];
        const Node& node = process_.nodes[activation.node];
        const int next = node.most == 0 ? 1 : activation.started + 1;
        const bool may_repeat = node.most == 0 || activation.started < node.most;
        Move more{now_};
        more.after.active[at].started = next;
        if (node.type == Type::task) {
            more.label = node.name;
            more.mover = &node;
            if (next >= node.fewest) {
                leave(activation.node, without(more, at));
            }
            if (node.most == 0 || next < node.most) {
                moves_.push_back(more);
            }
        } else if (may_repeat &&
                   (node.is_parallel ? count_fresh(activation.instances) < enough_ : activation.instances.empty())) {
            more.after.active[at].instances.push_back(begin(diagram_, node.content));
            moves_.push_back(more);
        }
        if (activation.instances.empty() && (node.type == Type::task ? 0 : activation.started) >= node.fewest) {
            leave(activation.node, without({now_}, at));
        }
        for (std::size_t i = 0; i < activation.instances.size(); ++i) {
            work_inside(at, i);
        }
    }

    void work_inside(std::size_t at, std::size_t i) {
        const Activation& activation = now_.active[at];
        for (Move& move : Rules(diagram_, activation.instances[i], enough_).moves()) {
            Instance inner = std::exchange(move.after, now_);
            std::vector<Instance>& instances = move.after.active[at].instances;
            instances[i] = std::move(inner);
            if (instances[i].is_over()) {
                instances.erase(instances.begin() + static_cast<std::ptrdiff_t>(i));
            }
            move.is_from_event_subprocess = process_.nodes[activation.node].type == Type::event_subprocess;
            if (move.thrown == nullptr || !catch_at_boundary(at, move)) {
                moves_.push_back(std::move(move));
            }
        }
    }

    bool catch_at_boundary(std::size_t at, const Move& move) {
        for (const int code : {move.thrown->code, 0}) {
            for (int event = 0; event < std::ssize(process_.nodes); ++event) {
                const Node& node = process_.nodes[event];
                if (node.attached_to == now_.active[at].node && catches(node, *move.thrown, code)) {
                    Move caught = node.interrupts ? without(move, at) : move;
                    caught.thrown = nullptr;
                    leave(event, caught);
                    return true;
                }
            }
        }
        return false;
    }

    /// The boundary events that happen by themselves.
    void interfere(std::size_t at) {
        for (int event = 0; event < std::ssize(process_.nodes); ++event) {
            const Node& node = process_.nodes[event];
            if (node.attached_to != now_.active[at].node || is_thrown(node.definition) ||
                now_.active[at].spent.contains(event)) {
                continue;
            }
            Move move{now_, node.name};
            if (node.definition == Definition::one_timer) {
                move.after.active[at].spent.insert(event);
            }
            if (node.interrupts) {
                leave(event, without(move, at));
            } else if (now_.tokens[flows(event, &Flow::from)[0]] < enough_) {
                leave(event, move);
            }
        }
    }

    const Diagram& diagram_;
    const Process& process_;
    const Instance& now_;
    int enough_;
    Moves moves_;
};

struct Case {
    std::vector<Instance> pools;
    std::string messages;  ///< A count for each message flow.
};

/// What a case can do next, with the label that it shows.
std::vector<std::pair<std::string, Case>> steps_of(const Diagram& diagram, const Case& now, int enough) {
    std::vector<std::pair<std::string, Case>> steps;
    for (std::size_t i = 0; i < now.pools.size(); ++i) {
        for (Move& move : Rules(diagram, now.pools[i], enough).moves()) {
            Case next = now;
            const Node& mover = move.mover == nullptr ? Node() : *move.mover;
            if (mover.receives != absent && next.messages[mover.receives]-- == 0) {
                continue;
            }
            if (mover.sends != absent) {
                ++next.messages[mover.sends];
            }
            next.pools[i] = std::move(move.after);
            if (next.pools[i].is_over() || (move.thrown != nullptr && move.thrown->definition == Definition::error)) {
                next.pools.erase(next.pools.begin() + static_cast<std::ptrdiff_t>(i));
            }
            for (const int pool : diagram.pools) {
                if (mover.sends != absent && diagram.processes[pool].nodes[0].receives == mover.sends) {
                    --next.messages[mover.sends];
                    next.pools.push_back(Rules::begin(diagram, pool));
                }
            }
            steps.emplace_back(move.label, std::move(next));
        }
    }
    return steps;
}

}  // namespace

std::optional<std::set<std::string>> play(const Diagram& diagram, std::size_t longest, std::size_t most_states) {
    std::deque<Case> cases{{{}, std::string(diagram.messages, '\0')}};
    for (const int pool : diagram.pools) {
        if (diagram.processes[pool].nodes[0].receives == absent) {
            cases[0].pools.push_back(Rules::begin(diagram, pool));
        }
    }
    std::map<std::string, std::size_t> numbers;
    std::map<std::size_t, std::set<std::pair<std::string, std::size_t>>> edges;
    std::set<std::string> runs;
    std::set<std::pair<std::string, std::size_t>> seen{{"", 0}};
    for (std::vector open(seen.begin(), seen.end()); !open.empty();) {
        const auto [run, at] = open.back();
        open.pop_back();
        if (cases[at].pools.empty()) {
            runs.insert(run);
        }
        if (edges.try_emplace(at).second) {
            for (auto& [label, next] : steps_of(diagram, cases[at], static_cast<int>(longest))) {
                const std::string key = next.messages + key_of(next.pools);
                const auto [entry, is_new] = numbers.try_emplace(key, cases.size());
                if (is_new) {
                    cases.push_back(std::move(next));
                }
                edges[at].emplace(label, entry->second);
                // Counts are bytes, and must not be taken for the marks that keys are made with.
                if (cases.size() > most_states || std::ranges::any_of(key, [](char c) { return c > 100 && c < '{'; })) {
                    return std::nullopt;
                }
            }
        }
        for (const auto& [label, to] : edges[at]) {
            if (run.size() + label.size() <= longest && seen.emplace(run + label, to).second) {
                open.emplace_back(run + label, to);
            }
        }
    }
    return runs;
}

}  // namespace blindfit::testing::drawn
