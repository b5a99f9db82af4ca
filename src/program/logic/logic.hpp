#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <memory>
#include <random>
#include <unordered_map>
#include <vector>

#include "blindfit/error.hpp"
#include "core/option.hpp"
#include "program/logic/solver.hpp"

namespace blindfit {

/// Bounds the work of compiling one circuit. It counts visits to gates and not time, so that every machine gets the
/// same answer.
class Budget {
public:
    static constexpr std::uint64_t limit = 200'000'000;

    explicit Budget(bool is_binding = true) : is_binding_(is_binding) {}

    void spend(std::uint64_t visits) {
        spent_ += visits;
        if (is_binding_ && spent_ > limit) {
            throw Error(ErrorCode::limit_exceeded,
                        compose("the net's silent transitions are too tangled to compile within the limit on effort; "
                                "remove silent transitions or loops of them, or try {}",
                                option::method.with("alignments")));
        }
    }

    [[nodiscard]] bool allows_another_attempt() const { return spent_ < limit / 4; }
    [[nodiscard]] bool allows_optional_proofs() const { return spent_ < limit / 2; }

private:
    bool is_binding_;
    std::uint64_t spent_ = 0;
};

/// A node of a Logic graph, or its negation.
class Bit {
public:
    constexpr Bit() = default;
    constexpr Bit(std::uint32_t node, bool negated) : code_(2 * node + (negated ? 1 : 0)) {}

    [[nodiscard]] constexpr std::uint32_t node() const { return code_ / 2; }
    [[nodiscard]] constexpr bool negated() const { return code_ % 2 == 1; }
    [[nodiscard]] constexpr std::uint32_t code() const { return code_; }
    [[nodiscard]] constexpr Bit operator!() const { return {node(), !negated()}; }
    [[nodiscard]] constexpr Bit negated_if(bool negate) const { return {node(), negated() != negate}; }
    constexpr auto operator<=>(const Bit&) const = default;

private:
    std::uint32_t code_ = 0;
};

inline constexpr Bit never{0, false};
inline constexpr Bit always{0, true};

/// A graph of and-gates over an event and some token counts, which can answer what is possible.
/// Random samples show most things that are; only the SAT solver's proof shows that something is not.
class Logic {
public:
    static constexpr std::size_t sample_words = 64;
    /// A node's value in each sample. The second half gives way to the solver's examples.
    using Samples = std::array<std::uint64_t, sample_words>;

    struct Node {
        Bit left;  ///< Both are `never` for an input.
        Bit right;
        int depth = 0;

        [[nodiscard]] bool is_gate() const { return left != right; }
    };

    /// The budget must outlive it.
    explicit Logic(Budget& budget);

    [[nodiscard]] Budget& budget() const { return budget_; }

    /// Inputs of which at most one is set.
    [[nodiscard]] std::vector<Bit> one_hot(std::size_t count);
    /// Inputs that say "at least 1", "at least 2" ... of one number from 0 to `most`.
    [[nodiscard]] std::vector<Bit> count_up_to(int most);

    /// With the same inputs under the same numbers, if those were made before any gate. Its samples reach
    /// sparser markings, as far as the net is large.
    [[nodiscard]] std::unique_ptr<Logic> without_gates() const;

    /// A graph of only what these bits read, which answers questions about them much sooner. It renames the bits to its
    /// own. There is none, and they stay as they are, if it would have more than `most_nodes`. The inputs must have
    /// been made before any gate.
    [[nodiscard]] std::unique_ptr<Logic> cone_of(const std::vector<Bit*>& bits, std::size_t most_nodes) const;

    /// These return a constant or an older node wherever one is proved equal.
    [[nodiscard]] Bit both(Bit left, Bit right);
    [[nodiscard]] Bit either(Bit left, Bit right) { return !both(!left, !right); }

    /// The same, but never a node that is deeper than the gate would be.
    [[nodiscard]] Bit shallow_both(Bit left, Bit right);

    /// Gates that serve only to ask questions, made with no search for an equal.
    [[nodiscard]] Bit probe_both(Bit left, Bit right);
    [[nodiscard]] Bit probe_either(Bit left, Bit right) { return !probe_both(!left, !right); }

    /// False only if the bits are proved never to be set together.
    [[nodiscard]] bool possible(const std::vector<Bit>& bits);

    /// Asks the solver at once. An example joins the samples.
    [[nodiscard]] Solver::Answer solve(const std::vector<Bit>& bits);
    /// Whether a few steps of reasoning prove that the bits are never set together.
    [[nodiscard]] bool plainly_excludes(Bit left, Bit right);
    /// After `impossible`: whether the proof used this bit.
    [[nodiscard]] bool proof_used(Bit bit) const { return solver_.used(literal(bit)); }

    /// For each node, how many roots and gates under them read it.
    [[nodiscard]] std::vector<int> readers(const std::vector<Bit>& roots) const;

    [[nodiscard]] std::size_t size() const { return nodes_.size(); }
    [[nodiscard]] const Node& node(std::uint32_t index) const { return nodes_[index]; }
    [[nodiscard]] const Samples& samples(std::uint32_t index) const { return samples_[index]; }

private:
    [[nodiscard]] int literal(Bit bit) const {
        return bit.negated() ? -variables_[bit.node()] : variables_[bit.node()];
    }
    [[nodiscard]] std::uint64_t word(Bit bit, std::size_t index) const {
        return samples_[bit.node()][index] ^ (bit.negated() ? ~std::uint64_t{0} : 0);
    }
    Bit add_node(Node node, const Samples& samples);
    Bit find_equal(Bit gate);
    Solver::Answer ask(const std::vector<Bit>& bits, int max_decisions);
    void keep_example();

    struct Inputs {
        bool is_one_hot;
        std::size_t count;
    };

    Budget& budget_;
    Solver solver_;
    std::vector<Inputs> inputs_;
    std::vector<Node> nodes_;
    std::vector<int> variables_;
    std::deque<Samples> samples_;
    std::unordered_map<std::uint64_t, Bit> by_operands_;
    std::unordered_map<std::uint64_t, std::vector<Bit>> by_samples_;
    std::unordered_map<std::uint64_t, bool> excluded_;
    std::mt19937_64 random_;  ///< With its fixed default seed: one net always gives one program.
    std::size_t examples_ = 0;
    std::size_t densities_ = 8;  ///< The samples' markings range from dense to sparse, in so many steps.
};

}  // namespace blindfit
