#include "program/logic/logic.hpp"

#include <algorithm>
#include <bit>
#include <cassert>
#include <map>

namespace blindfit {
namespace {

constexpr std::size_t fixed_words = Logic::sample_words / 2;

std::uint64_t operands_key(Bit left, Bit right) {
    return std::uint64_t{std::min(left, right).code()} << 32 | std::max(left, right).code();
}

}  // namespace

Logic::Logic(Budget& budget) : budget_(budget) {
    solver_.add_clause({-literal(add_node({}, Samples{}))});
    find_equal(never);
}

Bit Logic::add_node(Node node, const Samples& samples) {
    budget_.spend(sample_words);
    nodes_.push_back(node);
    variables_.push_back(solver_.new_variable());
    samples_.push_back(samples);
    return {static_cast<std::uint32_t>(nodes_.size() - 1), false};
}

std::vector<Bit> Logic::one_hot(std::size_t count) {
    inputs_.push_back({true, count});
    std::vector<Samples> samples(count + 1);  // The last stands for "none".
    for (std::size_t sample = 0; sample < 64 * sample_words; ++sample) {
        samples[random_() % samples.size()][sample / 64] |= std::uint64_t{1} << (sample % 64);
    }
    std::vector<Bit> bits;
    std::vector<int> literals;
    for (std::size_t i = 0; i < count; ++i) {
        bits.push_back(find_equal(add_node({}, samples[i])));
        literals.push_back(literal(bits.back()));
    }
    solver_.at_most_one(literals);
    return bits;
}

std::vector<Bit> Logic::count_up_to(int most) {
    inputs_.push_back({false, static_cast<std::size_t>(most)});
    // Long silent paths show only in sparse markings, and joins only in dense ones, so the words vary in density.
    Samples samples;
    for (std::size_t i = 0; i < sample_words; ++i) {
        samples[i] = random_();
        for (std::size_t halvings = (i % densities_ + 1) / 2; halvings > 0; --halvings) {
            samples[i] &= random_();
        }
    }
    std::vector<Bit> bits;
    for (int level = 1; level <= most; ++level) {
        const Bit bit = add_node({}, samples);
        if (!bits.empty()) {
            solver_.add_clause({-literal(bit), literal(bits.back())});
        }
        bits.push_back(find_equal(bit));
        for (std::uint64_t& sample : samples) {
            const std::uint64_t half = random_();
            sample &= half | random_();
        }
    }
    return bits;
}

Bit Logic::probe_both(Bit left, Bit right) {
    if (left == never || right == never || left == !right) {
        return never;
    }
    if (left == always || left == right) {
        return right;
    }
    if (right == always) {
        return left;
    }
    const auto [known, is_new] = by_operands_.try_emplace(operands_key(left, right));
    if (is_new) {
        Samples samples;
        for (std::size_t i = 0; i < sample_words; ++i) {
            samples[i] = word(left, i) & word(right, i);
        }
        known->second =
            add_node({left, right, std::max(node(left.node()).depth, node(right.node()).depth) + 1}, samples);
        const int gate = literal(known->second);
        solver_.add_clause({-gate, literal(left)});
        solver_.add_clause({-gate, literal(right)});
        solver_.add_clause({gate, -literal(left), -literal(right)});
    }
    return known->second;
}

Bit Logic::both(Bit left, Bit right) {
    const std::size_t before = size();
    const Bit gate = probe_both(left, right);
    if (size() == before) {
        return gate;
    }
    const Bit equal = find_equal(gate);
    by_operands_[operands_key(left, right)] = equal;
    return equal;
}

Bit Logic::shallow_both(Bit left, Bit right) {
    const std::size_t before = size();
    const Bit equal = both(left, right);
    if (size() == before || node(equal.node()).depth <= nodes_.back().depth) {
        return equal;
    }
    return by_operands_[operands_key(left, right)] = {static_cast<std::uint32_t>(before), false};
}

std::unique_ptr<Logic> Logic::without_gates() const {
    auto logic = std::make_unique<Logic>(budget_);
    logic->densities_ = std::max<std::size_t>(densities_, 2 * std::bit_width(inputs_.size()));
    for (const auto& [is_one_hot, count] : inputs_) {
        static_cast<void>(is_one_hot ? logic->one_hot(count) : logic->count_up_to(static_cast<int>(count)));
    }
    return logic;
}

std::unique_ptr<Logic> Logic::cone_of(const std::vector<Bit*>& bits, std::size_t most_nodes) const {
    std::map<std::uint32_t, Bit> renamed{{never.node(), never}};
    std::vector<std::uint32_t> pending;
    std::ranges::transform(bits, std::back_inserter(pending), &Bit::node);
    while (!pending.empty()) {
        const std::uint32_t at = pending.back();
        pending.pop_back();
        if (renamed.try_emplace(at).second) {
            pending.insert(pending.end(), {nodes_[at].left.node(), nodes_[at].right.node()});
        }
        if (renamed.size() > most_nodes) {
            return nullptr;
        }
    }
    auto cone = std::make_unique<Logic>(budget_);
    auto next = std::next(renamed.begin());
    std::size_t end = 1;
    // Some of a one-hot's bits are a one-hot, and some levels of a count are a count.
    for (const auto& [is_one_hot, count] : inputs_) {
        end += count;
        if (const auto read = std::distance(next, renamed.lower_bound(end)); read > 0) {
            for (const Bit input : is_one_hot ? cone->one_hot(read) : cone->count_up_to(static_cast<int>(read))) {
                assert(!nodes_[next->first].is_gate());
                next++->second = input;
            }
        }
    }
    const auto in_cone = [&](Bit bit) { return renamed.at(bit.node()).negated_if(bit.negated()); };
    for (; next != renamed.end(); ++next) {
        assert(nodes_[next->first].is_gate());
        next->second = cone->probe_both(in_cone(nodes_[next->first].left), in_cone(nodes_[next->first].right));
    }
    std::ranges::for_each(bits, [&](Bit* bit) { *bit = in_cone(*bit); });
    return cone;
}

std::vector<int> Logic::readers(const std::vector<Bit>& roots) const {
    std::vector<int> readers(size());
    for (const Bit root : roots) {
        ++readers[root.node()];
    }
    for (std::size_t at = size(); at-- > 0;) {
        if (readers[at] > 0 && nodes_[at].is_gate()) {
            ++readers[nodes_[at].left.node()];
            ++readers[nodes_[at].right.node()];
        }
    }
    return readers;
}

Bit Logic::find_equal(Bit gate) {
    const bool flip = (word(gate, 0) & 1) != 0;  // A node and its negation share one entry.
    const Bit bit = gate.negated_if(flip);
    std::uint64_t hash = 0;
    for (std::size_t i = 0; i < fixed_words; ++i) {
        hash = (hash ^ hash >> 29 ^ word(bit, i)) * 0x9e3779b97f4a7c15;
    }
    std::vector<Bit>& alike = by_samples_[hash];
    for (const Bit other : alike) {
        bool same = nodes_[gate.node()].is_gate();
        for (std::size_t i = fixed_words; same && i < sample_words; ++i) {
            same = word(bit, i) == word(other, i);
        }
        if (same && !possible({bit, !other}) && !possible({!bit, other})) {
            solver_.add_clause({-literal(bit), literal(other)});
            solver_.add_clause({literal(bit), -literal(other)});
            return other.negated_if(flip);
        }
    }
    alike.push_back(bit);
    return gate;
}

bool Logic::possible(const std::vector<Bit>& bits) {
    if (std::ranges::find(bits, never) != bits.end()) {
        return false;
    }
    for (std::size_t i = 0; i < sample_words; ++i) {
        std::uint64_t all = ~std::uint64_t{0};
        for (const Bit bit : bits) {
            all &= word(bit, i);
        }
        if (all != 0) {
            return true;
        }
    }
    return solve(bits) != Solver::Answer::impossible;
}

Solver::Answer Logic::ask(const std::vector<Bit>& bits, int max_decisions) {
    std::vector<int> literals(bits.size());
    std::ranges::transform(bits, literals.begin(), [&](Bit bit) { return literal(bit); });
    const std::uint64_t before = solver_.conflicts();
    const Solver::Answer answer = solver_.solve(literals, max_decisions);
    // An example gives every gate a value. A refutation, or a conflict on the way, visits a part of them.
    budget_.spend(size() * ((answer == Solver::Answer::possible ? 32 : 3) + 2 * (solver_.conflicts() - before)) / 16);
    return answer;
}

bool Logic::plainly_excludes(Bit left, Bit right) {
    for (std::size_t i = 0; i < sample_words; ++i) {
        if ((word(left, i) & word(right, i)) != 0) {
            return false;
        }
    }
    const auto [known, is_new] = excluded_.try_emplace(operands_key(left, right));
    if (is_new && budget_.allows_optional_proofs()) {
        known->second = ask({left, right}, 1) == Solver::Answer::impossible;
    }
    return known->second;
}

Solver::Answer Logic::solve(const std::vector<Bit>& bits) {
    const Solver::Answer answer = ask(bits, -1);
    if (answer == Solver::Answer::possible) {
        keep_example();
    }
    return answer;
}

void Logic::keep_example() {
    const std::size_t position = examples_++ % (64 * (sample_words - fixed_words));
    const std::size_t index = fixed_words + position / 64;
    const std::uint64_t mask = std::uint64_t{1} << (position % 64);
    for (std::size_t i = 1; i < nodes_.size(); ++i) {
        std::uint64_t& sample = samples_[i][index];
        if (nodes_[i].is_gate()) {
            sample = word(nodes_[i].left, index) & word(nodes_[i].right, index);
        } else {
            sample = (sample & ~mask) | (solver_.value(variables_[i]) ? mask : 0);
        }
    }
}

}  // namespace blindfit
