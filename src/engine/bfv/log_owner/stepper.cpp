#include "engine/bfv/log_owner/stepper.hpp"

#include <algorithm>
#include <functional>
#include <utility>

namespace blindfit::bfv {

Stepper::Stepper(const Strand& strand, std::span<const Lane> lanes)
    : strand_(strand), lanes_(lanes), passes_(Schedule::passes(strand.shape, strand.plan)) {}

void Stepper::begin_pass(const Schedule& pass) {
    schedule_ = &pass;
    asking_ = pass.first();
    step_values_.assign(pass.items_of(0).sources(), Row(strand_.plan.lanes));
    closing_values_.assign(pass.items_of(strand_.plan.steps()).sources(), Row(strand_.plan.lanes));
    kept_ = std::exchange(shares_, Shares(pass.share_rows()));
}

std::vector<Row>& Stepper::values_of(std::size_t step) {
    return schedule_->is_closing(step) ? closing_values_ : step_values_;
}

void Stepper::set_inputs(const Turn& turn) {
    const auto lanes = lanes_.first(std::min<std::size_t>(turn.layout.lanes, lanes_.size()));
    const auto add_input = [&](const auto& bit_of) {
        std::ranges::transform(lanes, next_inputs_.emplace_back(turn.layout.lanes).begin(), bit_of);
    };
    next_inputs_.clear();
    if (schedule_->is_closing(turn.step)) {
        add_input(&Lane::finished);
        return;
    }
    const std::size_t position = schedule_->is_reversed() ? strand_.plan.steps() - 1 - turn.step : turn.step;
    SecretVector<std::int32_t> events(turn.layout.lanes, no_event);
    std::ranges::transform(lanes, events.begin(), [&](const Lane& lane) { return lane.event_at(position); });
    for (std::int32_t activity = 0; std::cmp_less(activity, strand_.shape.activities); ++activity) {
        std::ranges::transform(events, next_inputs_.emplace_back(turn.layout.lanes).begin(),
                               [&](std::int32_t event) { return event == activity; });
    }
    if (schedule_->is_reversed()) {
        add_input([&](const Lane& lane) { return lane.ends_at(position); });
        return;
    }
    for (std::size_t value = 0; value < strand_.shape.kept; ++value) {
        next_inputs_.push_back(kept_->take_last(value));
    }
}

void Stepper::begin_request() {
    if (schedule_ == nullptr) {
        begin_pass(passes_.front());
    } else if (const std::optional<Turn> next = schedule_->after(asking_)) {
        asking_ = *next;
    } else {
        begin_pass(passes_.back());
    }
    if (asking_.stage == 0) {
        set_inputs(asking_);
    }
}

void Stepper::fill(std::size_t upload, std::span<std::uint32_t> slots) {
    const Turn& turn = asking_;
    const Layout& layout = turn.layout;
    Row power(layout.lanes);
    const std::size_t first = upload * layout.items_per_upload();
    for (std::size_t position = first; position < std::min(turn.items, first + layout.items_per_upload()); ++position) {
        const auto [step, item] = schedule_->item_at(turn, position);
        const Items& items = schedule_->items_of(step);
        const std::size_t source = items.source_of[item];
        const Row& value = step == turn.step && turn.stage == 0 ? next_inputs_[source] : values_of(step)[source];
        const std::size_t exponent = item - items.first_item[source] + items.lowest_power(source);
        if (items.has_digits[source]) {
            const auto [digit, wanted] = schedule_->digits().item(item - items.first_item[source]);
            power = schedule_->digits().digit_of(RowView(value).first(layout.lanes), digit);
            std::ranges::transform(power, power.begin(), std::bind_front(are_equal, wanted));
        } else if (position == first || item == items.first_item[source]) {
            ring::raise(RowView(value).first(layout.lanes), exponent, power);
        } else {
            Row next(layout.lanes);
            ring::add_products(next, power, value);
            power = std::move(next);
        }
        layout.put_item(slots, position - first, power);
    }
}

void Stepper::end_request() {
    answered_ = asking_;
    for (std::size_t input = 0; asking_.stage == 0 && input < next_inputs_.size(); ++input) {
        std::ranges::copy(next_inputs_[input], values_of(asking_.step)[input].begin());
    }
}

/// `position` counts the groups of the reply's ciphertexts.
void Stepper::take_value(const Turn& turn, std::size_t position, const Row& value) {
    const std::size_t first_tally = turn.layout.downloads(turn.outputs + turn.lookups) * turn.layout.groups;
    if (position < turn.outputs) {
        add_row(shares_->at(schedule_->per_step_outputs()[position], *turn.ended), value);
    } else if (position < turn.outputs + turn.lookups) {
        const std::size_t source =
            schedule_->items_of(turn.step).first_source[turn.stage + 1] + position - turn.outputs;
        std::ranges::copy(value, values_of(turn.step)[source].begin());
    } else if (position >= first_tally && position - first_tally < schedule_->tallies().size()) {
        add_row(shares_->at(schedule_->tallies()[position - first_tally], *turn.ended), value);
    }
}

/// Each value has a row of its own, so the threads never meet.
void Stepper::take(std::size_t download, const ring::Residues& slots) {
    const Layout& layout = answered_.layout;
    for (std::size_t group = 0; group < layout.groups; ++group) {
        take_value(answered_, download * layout.groups + group, layout.sum_of_blocks(slots, group));
    }
}

std::vector<LaneOutputs> Stepper::open(ByteView& shares) {
    for (std::vector<Row>& rows : shares_->by_output()) {
        for (Row& row : rows) {
            row.resize(std::min<std::size_t>(row.size(), strand_.lanes));
            add_row(row, read_shares(shares.first(row.size() * share_bytes)));
            shares = shares.subspan(row.size() * share_bytes);
        }
    }
    std::vector<LaneOutputs> results(lanes_.size(), LaneOutputs(strand_.shape.outputs.size()));
    for (std::size_t output = 0; output < strand_.shape.outputs.size(); ++output) {
        const bool tally = strand_.shape.outputs[output].kind == OutputKind::tally;
        const std::vector<Row>& rows = shares_->by_output()[output];
        for (std::size_t row = 0; row < rows.size(); ++row) {
            const std::int64_t least = schedule_->share_rows().least(output, row);
            for (std::size_t lane = 0; lane < std::min(results.size(), rows[row].size()); ++lane) {
                const std::int64_t value = least + to_plain(rows[row][lane] - least);
                std::vector<std::int64_t>& values = results[lane][output];
                if (tally) {
                    values.resize(1);
                    values[0] += value;
                } else if (row < lanes_[lane].events.size()) {
                    values.push_back(value);
                }
            }
        }
    }
    return results;
}

}  // namespace blindfit::bfv
