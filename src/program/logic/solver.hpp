#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

namespace CaDiCaL {
class Solver;
}

namespace blindfit {

/// An incremental SAT solver. A literal is a variable's number, from 1, or its negation.
class Solver {
public:
    enum class Answer { possible, impossible, unknown };

    Solver();
    ~Solver();

    [[nodiscard]] int new_variable() { return ++variables_; }
    void add_clause(const std::vector<int>& literals);
    void at_most_one(std::span<const int> literals);

    /// Whether all the literals can hold together. The effort is bounded by conflicts, not by time, so that every
    /// machine gets the same answer.
    [[nodiscard]] Answer solve(std::span<const int> assumptions, int max_decisions = -1);
    [[nodiscard]] std::uint64_t conflicts() const;

    /// After `possible`: the literal's value in the example found.
    [[nodiscard]] bool value(int literal) const;
    /// After `impossible`: whether the proof used this assumption.
    [[nodiscard]] bool used(int assumption) const;

private:
    struct ConflictCounter;

    std::unique_ptr<ConflictCounter> counter_;
    std::unique_ptr<CaDiCaL::Solver> solver_;
    int variables_ = 0;
};

}  // namespace blindfit
