#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <vector>

#include "alignment/routes.hpp"
#include "description/alignment_outputs.hpp"

namespace blindfit::alignment {

/// The values of a list's outputs.
using Words = std::vector<int>;

/// Writes model moves as ListCode has them, each with the steps that would have done as well.
class SkipWriter {
public:
    /// The arguments must outlive this.
    SkipWriter(const Automaton& automaton, const Ways& ways, std::size_t activities);

    [[nodiscard]] Words before_event(const Route& route) const;
    [[nodiscard]] Words to_finish(std::uint32_t state) const;

private:
    /// Any other way of that length to one of the `goals` is as good as the one to `to`.
    [[nodiscard]] std::vector<int> digits(std::uint32_t from, std::uint32_t to,
                                          std::span<const std::uint32_t> goals) const;
    [[nodiscard]] Words packed(const std::vector<int>& digits) const;

    const Automaton& automaton_;
    const Ways& ways_;
    ListCode code_;
    std::map<Automaton::Edge, std::vector<std::uint32_t>> sources_;
    std::vector<std::uint32_t> ends_;
};

}  // namespace blindfit::alignment
