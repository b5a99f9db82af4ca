#pragma once

#include <random>
#include <string>
#include <vector>

// Diagrams as the tests describe them. Nothing here comes from the product.
namespace blindfit::testing::drawn {

inline constexpr int absent = -1;

enum class Type { task, subprocess, event_subprocess, start, end, event, boundary, exclusive, inclusive, parallel };
enum class Definition { none, signal, one_timer, error, escalation, terminate };

struct Node {
    Type type = Type::task;
    std::string name;  ///< One letter, or nothing.

    int content = absent;  ///< A process.
    bool is_call = false;
    int fewest = 1;
    int most = 1;  ///< 0 for any number.
    bool is_parallel = false;

    Definition definition = Definition::none;
    int code = 0;  ///< Of an error or escalation. A catching event with 0 takes any.
    bool interrupts = true;
    int attached_to = absent;

    int sends = absent;  ///< A message flow.
    int receives = absent;
};

enum class Condition { none, some, otherwise };

struct Flow {
    int from = 0;
    int to = 0;
    Condition condition = Condition::none;
};

/// Node 0 is its start event.
struct Process {
    std::vector<Node> nodes;
    std::vector<Flow> flows;
};

struct Diagram {
    std::vector<Process> processes;
    std::vector<int> pools;
    int messages = 0;
};

/// Mostly blocks of every kind, with gateways that do not match and flows that cut across.
[[nodiscard]] Diagram random_diagram(std::mt19937& random, bool name_events);

[[nodiscard]] std::string as_xml(const Diagram& diagram);

}  // namespace blindfit::testing::drawn
