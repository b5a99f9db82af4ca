#include <algorithm>
#include <array>
#include <set>

#include "model/bpmn/drawn.hpp"

namespace blindfit::testing::drawn {
namespace {

using Throw = std::pair<Definition, int>;

class Drawer {
public:
    Drawer(std::mt19937& random, bool name_events) : random_(random), name_events_(name_events) {}

    Diagram draw() {
        diagram_.pools.push_back(draw_process(2, {Type::start}).first);
        if (one_in(6)) {
            diagram_.pools.push_back(draw_process(1, {Type::start}).first);
            add_message(diagram_.pools[0], diagram_.pools[1], one_in(2));
            if (one_in(2)) {
                add_message(diagram_.pools[1], diagram_.pools[0], false);
            }
        }
        return std::move(diagram_);
    }

private:
    struct Sheet {
        Process process;
        std::set<Throw> throws;  ///< Those that nothing has caught yet.

        int add(Node node) {
            process.nodes.push_back(std::move(node));
            return static_cast<int>(process.nodes.size()) - 1;
        }

        int link(int from, int to, Condition condition = Condition::none) {
            process.flows.push_back({from, to, condition});
            return to;
        }
    };

    bool one_in(unsigned count) { return random_() % count == 0; }

    Node task() { return {Type::task, std::string(1, static_cast<char>('a' + tasks_++ % 26))}; }

    Node event(Type type, Definition definition = Definition::none) {
        return {.type = type, .name = name_events_ && one_in(3) ? task().name : "", .definition = definition};
    }

    Type gateway() { return std::array{Type::exclusive, Type::inclusive, Type::parallel}.at(random_() % 3); }

    std::pair<int, std::set<Throw>> draw_process(int depth, const Node& start) {
        Sheet sheet;
        int last = sheet.add(start);
        if (start.definition != Definition::none || depth == 0 || one_in(3)) {
            last = sheet.link(last, sheet.add(task()));
        }
        if (depth > 0) {
            last = block(sheet, last, depth);
        }
        // A subprocess without any task is read as one activity.
        if (std::ranges::none_of(sheet.process.nodes, [](const Node& node) { return node.type <= Type::subprocess; })) {
            last = sheet.link(last, sheet.add(task()));
        }
        end(sheet, last, one_in(6));
        if (depth > 0 && one_in(5)) {
            cut_across(sheet);
        }
        if (depth > 0 && one_in(7)) {
            Node trigger = catcher(sheet.throws, Type::start);
            const auto [content, throws] = draw_process(0, trigger);
            sheet.add({.type = Type::event_subprocess, .content = content});
            sheet.throws.insert(throws.begin(), throws.end());
        }
        diagram_.processes.push_back(std::move(sheet.process));
        return {static_cast<int>(diagram_.processes.size()) - 1, sheet.throws};
    }

    /// An event that catches one of `throws`, or that happens by itself.
    Node catcher(std::set<Throw>& throws, Type type) {
        Node node = event(type, one_in(2) ? Definition::signal : Definition::one_timer);
        node.interrupts = one_in(2);
        if (!throws.empty() && !one_in(4)) {
            const Throw thrown = *throws.begin();
            node = {.type = type, .definition = thrown.first, .code = one_in(3) ? 0 : thrown.second};
            node.interrupts = thrown.first == Definition::error || one_in(2);
            std::erase_if(throws, [&](const Throw& other) {
                return other == thrown || (node.code == 0 && other.first == thrown.first);
            });
        }
        return node;
    }

    int thrower(Sheet& sheet, Type type, Definition definition) {
        Node node = event(type, definition);
        if (definition == Definition::error || definition == Definition::escalation) {
            node.code = one_in(2) ? 1 : 2;
            sheet.throws.emplace(definition, node.code);
        }
        return sheet.add(node);
    }

    void end(Sheet& sheet, int from, bool abruptly) {
        const std::array kinds{Definition::terminate, Definition::error, Definition::escalation};
        sheet.link(from, thrower(sheet, Type::end, abruptly ? kinds.at(random_() % 3) : Definition::none));
    }

    /// Draws something after a node, and gives the node at which it ends.
    int block(Sheet& sheet, int from, int depth) {
        switch (depth == 0 ? 0 : random_() % 9) {
            case 0:
            case 1:
            case 2:
                return activity(sheet, from, depth);
            case 3:
                return block(sheet, block(sheet, from, depth - 1), depth - 1);
            case 4: {
                const int merge = sheet.link(from, sheet.add({Type::exclusive}));
                const int choice = sheet.link(block(sheet, merge, depth - 1), sheet.add({Type::exclusive}));
                sheet.link(sheet.link(choice, sheet.add(task())), merge);
                return choice;
            }
            case 5: {
                const int split = sheet.link(from, sheet.add({gateway()}));
                end(sheet, one_in(3) ? split : block(sheet, split, 0), !one_in(4));
                return block(sheet, split, depth - 1);
            }
            default:
                return branches(sheet, from, depth);
        }
    }

    int branches(Sheet& sheet, int from, int depth) {
        const Type kind = one_in(4) ? Type::task : gateway();
        const int split = sheet.link(from, sheet.add(kind == Type::task ? task() : Node{kind}));
        const int join = sheet.add({one_in(4) ? gateway() : kind == Type::task ? Type::inclusive : kind});
        const int count = one_in(4) ? 3 : 2;
        for (int branch = 0; branch < count; ++branch) {
            const std::size_t first_flow = sheet.process.flows.size();
            sheet.link(one_in(6) ? split : block(sheet, split, depth - 1), join);
            // A default needs a flow with a condition beside it.
            if ((kind == Type::task || kind == Type::inclusive) && (branch == 0 || !one_in(4))) {
                sheet.process.flows[first_flow].condition =
                    branch == 1 && one_in(3) ? Condition::otherwise : Condition::some;
            }
        }
        return join;
    }

    int activity(Sheet& sheet, int from, int depth) {
        Node node = task();
        std::set<Throw> throws;
        if (depth > 0 && !one_in(4)) {
            node = {.type = Type::subprocess, .is_call = one_in(3)};
            std::tie(node.content, throws) = draw_process(depth - (one_in(3) ? 0 : 1), {Type::start});
        }
        if (one_in(6)) {
            constexpr std::array<std::pair<int, int>, 5> counts{{{1, 0}, {0, 0}, {2, 2}, {1, 2}, {0, 2}}};
            std::tie(node.fewest, node.most) = counts.at(random_() % counts.size());
            node.is_parallel = (node.fewest == 2 || (node.fewest == 0 && node.most == 0)) && one_in(2);
        }
        const int host = sheet.link(from, sheet.add(node));
        const int merge = sheet.link(host, sheet.add({Type::exclusive}));
        for (int left = 2; left > 0 && one_in(!throws.empty() ? 1 : node.content == absent ? 5 : 3); --left) {
            Node boundary = catcher(throws, Type::boundary);
            boundary.attached_to = host;
            int last = sheet.add(boundary);
            for (int steps = boundary.interrupts ? 0 : 1; steps > 0 || one_in(3); --steps) {
                last = sheet.link(last, sheet.add(task()));
            }
            one_in(boundary.interrupts ? 2 : 6) ? static_cast<void>(sheet.link(last, merge))
                                                : end(sheet, last, one_in(6));
        }
        sheet.throws.merge(throws);
        return one_in(12) ? sheet.link(merge, thrower(sheet, Type::event, Definition::escalation)) : merge;
    }

    /// A flow from a gateway to a later task or gateway.
    void cut_across(Sheet& sheet) {
        const std::vector<Node>& nodes = sheet.process.nodes;
        for (int tries = 0; tries < 5; ++tries) {
            const auto from = static_cast<int>(random_() % nodes.size());
            const auto to = static_cast<int>(random_() % nodes.size());
            if (from < to && nodes[from].type >= Type::exclusive &&
                (nodes[to].type >= Type::exclusive || nodes[to].type == Type::task)) {
                sheet.link(from, to);
                return;
            }
        }
    }

    Node* free_task(int process) {
        std::vector<Node*> tasks;
        for (Node& node : diagram_.processes[process].nodes) {
            if (node.type == Type::task && node.sends == absent && node.receives == absent) {
                tasks.push_back(&node);
            }
        }
        return tasks.empty() ? nullptr : tasks[random_() % tasks.size()];
    }

    void add_message(int from, int to, bool starts_it) {
        Node* sender = free_task(from);
        Node* receiver = starts_it ? diagram_.processes[to].nodes.data() : free_task(to);
        if (sender != nullptr && receiver != nullptr) {
            sender->sends = receiver->receives = diagram_.messages++;
        }
    }

    std::mt19937& random_;
    bool name_events_;
    int tasks_ = 0;
    Diagram diagram_;
};

}  // namespace

Diagram random_diagram(std::mt19937& random, bool name_events) {
    return Drawer(random, name_events).draw();
}

}  // namespace blindfit::testing::drawn
