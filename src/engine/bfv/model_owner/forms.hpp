#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "engine/bfv/common/plain.hpp"
#include "program/program.hpp"

namespace blindfit::bfv {

/// A polynomial modulo t in the value of one source.
struct Part {
    bool earlier = false;  ///< The source belongs to the step before: this part comes from the state.
    std::size_t source = 0;
    Row coefficients;  ///< From the constant term up. The last is not 0, nor is it the first.
};

/// A multiple of the number of digits in which a source's value differs from a constant.
struct Comparison {
    bool earlier = false;
    std::size_t source = 0;
    std::uint32_t constant = 0;
    std::uint32_t factor = 0;
};

/// A linear combination of wires, rewritten as polynomials in sources. All the tables that it reads of one lookup fold
/// into one polynomial, so noise does not grow with the program's coefficients.
struct Form {
    std::vector<Part> parts;
    std::uint32_t constant = 0;
    std::uint32_t first_constant = 0;  ///< In the first step, where the initial state stands for the earlier parts.
    std::vector<Comparison> comparisons;
};

struct CircuitForms {
    std::vector<std::vector<Form>> rounds;  ///< The lookups' inputs.
    std::vector<Form> outputs;
};

struct ProgramForms {
    explicit ProgramForms(const Program& program);

    CircuitForms step;
    CircuitForms closing;
    std::vector<bool> in_state;  ///< For each of a step's sources, whether the next step reads it.
};

/// The polynomial modulo t that has these values at 0, 1, 2 and so on, from its constant term up.
[[nodiscard]] Row interpolate(Row values);

}  // namespace blindfit::bfv
