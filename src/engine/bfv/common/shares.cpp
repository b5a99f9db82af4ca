#include "engine/bfv/common/shares.hpp"

#include <algorithm>

#include "program/shape.hpp"

namespace blindfit::bfv {

static_assert(2 * max_output_per_step < plain_modulus, "a chunk must have room for a step and the closing step");

ShareRows::ShareRows(const std::vector<Output>& outputs, const BatchPlan& plan)
    : outputs_(outputs), plan_(plan), ends_a_chunk_(plan.steps()) {
    for (const Output& output : outputs) {
        if (output.kind == OutputKind::per_step) {
            steps_per_row_.push_back(1);
            continue;
        }
        const std::size_t chunk = (plain_modulus - 1 - output.closing.width()) / std::max(output.step.width(), 1);
        steps_per_row_.push_back(chunk);
        for (std::size_t next = chunk; next < plan.steps(); next += chunk) {
            ends_a_chunk_[next - 1] = true;
        }
    }
}

std::uint64_t ShareRows::values(std::uint32_t lanes) const {
    std::uint64_t lane_steps = 0;
    for (const std::uint32_t running : plan_.running) {
        lane_steps += std::min(running, lanes);
    }
    std::uint64_t all = 0;
    for (std::size_t output = 0; output < outputs_.size(); ++output) {
        all += outputs_[output].kind == OutputKind::tally ? std::uint64_t{lanes} * rows(output) : lane_steps;
    }
    return all;
}

std::size_t ShareRows::row_of(std::size_t output, std::size_t step) const {
    return std::min(step, plan_.steps() - 1) / steps_per_row_[output];
}

std::int64_t ShareRows::least(std::size_t output, std::size_t row) const {
    const std::size_t steps = std::min(steps_per_row_[output], plan_.steps() - row * steps_per_row_[output]);
    const bool closes = outputs_[output].kind == OutputKind::tally && row + 1 == rows(output);
    return static_cast<std::int64_t>(steps) * outputs_[output].step.low + (closes ? outputs_[output].closing.low : 0);
}

std::size_t ShareRows::lanes(std::size_t output, std::size_t row) const {
    return outputs_[output].kind == OutputKind::tally ? plan_.lanes : plan_.running[row];
}

Row& Shares::at(std::size_t output, std::size_t step) {
    const std::size_t row = rows_->row_of(output, step);
    std::vector<Row>& rows = shares_[output];
    while (rows.size() <= row) {
        rows.emplace_back(rows_->lanes(output, rows.size()));
    }
    return rows[row];
}

Row Shares::take_last(std::size_t output) {
    Row row = std::move(shares_[output].back());
    shares_[output].pop_back();
    return row;
}

}  // namespace blindfit::bfv
