#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "engine/batch.hpp"
#include "engine/bfv/common/plain.hpp"
#include "program/program.hpp"

namespace blindfit::bfv {

/// Until the last reply, each result is the sum modulo t of two uniform shares, one with each party. This says which
/// rows of shares there are: one for each step of a per-step output, and one for each chunk of a tally. A chunk is as
/// many steps as are sure not to wrap around t.
class ShareRows {
public:
    ShareRows(const std::vector<Output>& outputs, const BatchPlan& plan);

    [[nodiscard]] std::size_t outputs() const { return outputs_.size(); }
    [[nodiscard]] std::size_t rows(std::size_t output) const { return row_of(output, plan_.steps()) + 1; }

    /// The closing step belongs to the last row.
    [[nodiscard]] std::size_t row_of(std::size_t output, std::size_t step) const;

    /// The least sum that a row can have.
    [[nodiscard]] std::int64_t least(std::size_t output, std::size_t row) const;

    /// Whether some tally starts a new row after this step.
    [[nodiscard]] bool ends_a_chunk(std::size_t step) const { return ends_a_chunk_[step]; }

    /// A tally's rows have all the lanes, the others those that run at their step.
    [[nodiscard]] std::size_t lanes(std::size_t output, std::size_t row) const;

    /// In so many of the first lanes of all rows together.
    [[nodiscard]] std::uint64_t values(std::uint32_t lanes) const;

private:
    std::vector<Output> outputs_;
    BatchPlan plan_;
    std::vector<std::size_t> steps_per_row_;
    std::vector<bool> ends_a_chunk_;
};

/// One party's shares: for each output, its rows. They grow as the steps go by.
class Shares {
public:
    explicit Shares(const ShareRows& rows) : rows_(&rows), shares_(rows.outputs()) {}

    /// The row to which a step adds.
    [[nodiscard]] Row& at(std::size_t output, std::size_t step);

    [[nodiscard]] std::vector<std::vector<Row>>& by_output() { return shares_; }

    /// Of the backward pass: removes and gives a kept value's row for the next step of the forward pass.
    [[nodiscard]] Row take_last(std::size_t output);

private:
    const ShareRows* rows_;
    std::vector<std::vector<Row>> shares_;
};

}  // namespace blindfit::bfv
