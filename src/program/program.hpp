#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "program/walk.hpp"

namespace blindfit {

/// A circuit numbers its wires: the inputs, then the state, then each table of each lookup, round by round.
enum class WireId : std::uint32_t {};

[[nodiscard]] constexpr std::size_t index_of(WireId wire) {
    return static_cast<std::size_t>(wire);
}

/// The integers from `low` to `high`, both included.
struct Range {
    int low = 0;
    int high = 0;

    [[nodiscard]] int width() const { return high - low; }
    [[nodiscard]] bool contains(std::int64_t value) const { return value >= low && value <= high; }
    [[nodiscard]] bool covers(Range inner) const { return low <= inner.low && inner.high <= high; }
    auto operator<=>(const Range&) const = default;
};

[[nodiscard]] inline Range hull(Range left, Range right) {
    return {std::min(left.low, right.low), std::max(left.high, right.high)};
}

struct Term {
    WireId wire{};
    std::int64_t coefficient = 1;  ///< Wide, since it may offset the values of many parabolas.

    auto operator<=>(const Term&) const = default;
};

/// An integer combination of wires. The operators keep the terms sorted by wire, and none of them zero.
struct Linear {
    std::vector<Term> terms;
    int constant = 0;

    Linear() = default;
    Linear(int value) : constant(value) {}
    Linear(WireId wire) : terms{{wire, 1}} {}

    Linear& operator+=(const Linear& other);
    Linear& operator-=(const Linear& other);
    auto operator<=>(const Linear&) const = default;
};

[[nodiscard]] Linear operator+(Linear left, const Linear& right);
[[nodiscard]] Linear operator-(Linear left, const Linear& right);
[[nodiscard]] Linear operator*(int factor, Linear value);

/// Far quicker than adding many parts one by one.
[[nodiscard]] Linear sum_of(const std::vector<Linear>& parts);

/// The same combination with wire w replaced by new_wires[w].
[[nodiscard]] Linear renumber(Linear value, const std::vector<WireId>& new_wires);

inline constexpr int max_lookup_degree = 255;

/// In place of a degree, this marks a lookup by *digits*, which compares an input of any size with some constants.
/// Each table holds one constant, and its wire is 0 just if the input equals that, and else from 1 to `digit_count`.
/// The two are proved to differ by at most the batch's steps plus Program::reach. Not every engine runs them.
inline constexpr int by_digits = max_lookup_degree + 1;
inline constexpr int digit_count = 3;

/// Tables over one input, which is proved to lie in 0..degree. Each table has degree + 1 entries and drives one wire.
struct Lookup {
    Linear input;
    int degree = 1;
    std::vector<std::vector<int>> tables;
    /// The input may be any integer, and each table goes on as the parabola through its first three entries.
    /// Products are made of these. Not every engine runs them.
    bool parabolic = false;
};

/// The value at `x` of the parabola through the first three entries.
[[nodiscard]] inline int on_parabola(const std::vector<int>& table, std::int64_t x) {
    return static_cast<int>(table[0] + x * (table[1] - table[0]) +
                            x * (x - 1) / 2 * (table[2] - 2 * table[1] + table[0]));
}

/// Lookups that read only inputs, state and earlier rounds, sorted by degree. Never empty.
using Round = std::vector<Lookup>;

struct Circuit {
    std::size_t inputs = 0;  ///< Program says what they are.
    std::vector<Round> rounds;
    /// One for each state wire in a step; none in the closing step. They never read state wires themselves, so no value
    /// (and no ciphertext's noise) outlives the step after the one that made it.
    std::vector<Linear> next_state;
    std::vector<Linear> outputs;  ///< One for each of Program::outputs.
};

struct StateWire {
    int initial = 0;
    Range range;
};

enum class OutputKind : std::uint8_t {
    tally,     ///< The sum over all steps and the closing step.
    per_step,  ///< One value for each step; the closing step has none.
};

struct Output {
    std::string name;
    OutputKind kind = OutputKind::tally;
    Range step;     ///< Proved for one step. Contains 0.
    Range closing;  ///< Proved for the closing step. Contains 0.

    bool operator==(const Output&) const = default;
};

/// How much some values read: for each of them, the degrees of the inputs and lookups that it reads, all added up.
struct Reads {
    std::size_t round = 0;    ///< The most for the lookups of one round.
    std::size_t outputs = 0;  ///< The most for the outputs of one circuit.

    bool operator==(const Reads&) const = default;
};

/// What an engine runs for each trace: `step` once per event, then `closing`.
/// The step's inputs are the event, one-hot over the activities. All zero is "no event": the trace's result is then
/// as if the step had not run, and that step adds 0 to every tally.
/// The closing step has one input: 1 for a finished case, 0 for an ongoing one.
struct Program {
    std::vector<StateWire> state;
    std::vector<Output> outputs;
    Circuit step;
    Circuit closing;

    /// A reversed program, which runs first. Its outputs, one value per step each, are *kept*: neither party ever sees
    /// them, and they follow the event among the inputs of `step` at the same position in the trace.
    std::shared_ptr<const Program> backward;

    /// The step's first rounds, of which the next state reads nothing. If there are any, it reads no input either.
    /// An engine need not keep their values beyond the step.
    std::size_t passing_rounds = 0;

    /// Set by padding: an engine is to work as if every round, and the outputs, read exactly this much.
    std::optional<Reads> steady_reads;

    /// If there is one, an engine runs it in place of the circuits, of which only `step.inputs` counts.
    std::shared_ptr<const Walk> walk;

    /// It takes the trace from its end. Its step has a further input, which is set at the last step of a finished case.
    /// Lanes join it late, so its initial state must be what a step leaves when every input and lookup is 0. Unless its
    /// outputs are kept, they are all tallies.
    bool is_reversed = false;

    std::size_t reach = 0;  ///< See `by_digits`. It holds for the backward pass too.

    /// A walk that runs beside the circuits. Its one output, a tally of 0 or 1, follows theirs.
    std::shared_ptr<const Program> referee;

    [[nodiscard]] std::size_t kept() const { return backward ? backward->outputs.size() : 0; }
    [[nodiscard]] std::size_t activities() const { return step.inputs - kept() - (is_reversed ? 1 : 0); }
};

/// What the optimiser saves. Results are the same for each.
enum class Tuning : std::uint8_t {
    compile_time,  ///< For the clear engine, where any program is fast.
    traffic,       ///< For bfv: few rounds, and a small sum of degrees.
    release_0_1,   ///< For bfv under a shape that release 0.1 wrote: exactly the lookups that it made.
    bootstraps,    ///< For tfhe: few tables, with small coefficients.
};

/// Replaces wire w by new_wires[w] in every value.
void renumber(Circuit& circuit, const std::vector<WireId>& new_wires);

/// The number of wires in one of the program's circuits.
[[nodiscard]] std::size_t wire_count(const Program& program, const Circuit& circuit);

/// The positions of the outputs of this name and kind.
[[nodiscard]] std::vector<std::size_t> outputs_named(const std::vector<Output>& outputs, std::string_view name,
                                                     OutputKind kind);

/// Throws Error (internal) unless the program keeps the structural rules above.
void validate(const Program& program);

}  // namespace blindfit
