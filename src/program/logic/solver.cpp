#include "program/logic/solver.hpp"

#include <cadical.hpp>
#include <mutex>

namespace blindfit {

struct Solver::ConflictCounter final : CaDiCaL::Learner {
    bool learning(int /*size*/) override {
        ++count;
        return false;
    }
    void learn(int /*literal*/) override {}

    std::uint64_t count = 0;
};

std::uint64_t Solver::conflicts() const {
    return counter_->count;
}

Solver::Solver() : counter_(std::make_unique<ConflictCounter>()) {
    static std::mutex construction;  // CaDiCaL's constructor writes global tracing flags.
    const std::lock_guard lock(construction);
    solver_ = std::make_unique<CaDiCaL::Solver>();
    solver_->configure("plain");  // Simplifying does not pay between many small questions.
    solver_->set("quiet", 1);
    solver_->set("profile", 0);
    solver_->set("phase", 0);
    solver_->connect_learner(counter_.get());
}

Solver::~Solver() = default;

void Solver::add_clause(const std::vector<int>& literals) {
    for (const int literal : literals) {
        solver_->add(literal);
    }
    solver_->add(0);
}

void Solver::at_most_one(std::span<const int> literals) {
    int any_so_far = 0;
    for (const int literal : literals) {
        const int any = new_variable();
        add_clause({-literal, any});
        if (any_so_far != 0) {
            add_clause({-any_so_far, any});
            add_clause({-any_so_far, -literal});
        }
        any_so_far = any;
    }
}

Solver::Answer Solver::solve(std::span<const int> assumptions, int max_decisions) {
    constexpr int max_conflicts = 20000;
    solver_->reserve(variables_);
    for (const int literal : assumptions) {
        solver_->assume(literal);
    }
    solver_->limit("conflicts", max_conflicts);
    solver_->limit("decisions", max_decisions);
    const int status = solver_->solve();
    return status == 10 ? Answer::possible : status == 20 ? Answer::impossible : Answer::unknown;
}

bool Solver::value(int literal) const {
    return (solver_->val(std::abs(literal)) > 0) == (literal > 0);
}

bool Solver::used(int assumption) const {
    return solver_->failed(assumption);
}

}  // namespace blindfit
