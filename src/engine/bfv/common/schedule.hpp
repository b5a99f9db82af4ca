#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "engine/batch.hpp"
#include "engine/bfv/common/digits.hpp"
#include "engine/bfv/common/layout.hpp"
#include "engine/bfv/common/shares.hpp"
#include "program/shape.hpp"

namespace blindfit::bfv {

/// Numbers what the log owner encrypts in one step. A *source* is an input or a lookup, and an *item* is one power of
/// a source's value: the inputs come first, then each lookup's powers up to its degree. The first power of a passing
/// lookup is no item: it is a combination of earlier ones, which the model owner has. A lookup by digits has
/// those of Digits in place of powers.
struct Items {
    Items(std::size_t inputs, const RoundDegrees& rounds, const Digits& digits, std::size_t passing_rounds = 0);

    [[nodiscard]] std::size_t lowest_power(std::size_t source) const { return passes[source] ? 2 : 1; }

    /// How many of the last items the next step may read.
    [[nodiscard]] std::size_t lasting() const { return size() - start(passing == 0 ? 0 : passing + 1); }

    [[nodiscard]] std::size_t rounds() const { return first_source.size() - 2; }
    [[nodiscard]] std::size_t sources() const { return first_source.back(); }
    [[nodiscard]] std::size_t size() const { return source_of.size(); }

    /// The first item of a stage. Stage 0 is the inputs, and stage r + 1 the lookups of round r.
    [[nodiscard]] std::size_t start(std::size_t stage) const { return first_item[first_source[stage]]; }

    std::size_t passing = 0;                ///< Rounds.
    std::vector<std::size_t> first_source;  ///< For each stage, and one past the last.
    std::vector<std::size_t> first_item;    ///< For each source, and one past the last.
    std::vector<bool> passes;               ///< For each source.
    std::vector<bool> has_digits;           ///< For each source.
    std::vector<std::size_t> source_of;     ///< For each item.
};

/// One request and its reply.
///
/// The request holds the last `carried` items of the step before, then the items of `stage`.
/// The reply holds the per-step outputs of the `ended` step and the inputs of the next round's lookups, packed
/// together; then the tallies, if they are opened.
struct Turn {
    Layout layout;
    std::size_t step = 0;  ///< The closing step counts as the one after the last.
    std::size_t stage = 0;
    std::size_t carried = 0;
    bool changes_layout = false;       ///< The lasting items of the step before are then carried, to restate the state.
    std::optional<std::size_t> ended;  ///< The step whose last items come in this request.

    std::size_t items = 0;  ///< In the request, the carried ones included.
    std::size_t outputs = 0;
    std::size_t lookups = 0;
    bool opens_tallies = false;
    bool last = false;          ///< Of its pass.
    std::size_t downloads = 0;  ///< Ciphertexts in the reply.
};

/// The turns of one pass of a batch. It sees the shape and the plan and nothing else, which is why messages betray
/// nothing else.
class Schedule {
public:
    /// The backward pass, if the shape has one, and then its own. A reversed pass has the plan's steps in reverse, so
    /// its lanes rise. Throws Error (invalid_message, limit_exceeded) if either argument is malformed.
    [[nodiscard]] static std::vector<Schedule> passes(const Shape& shape, const BatchPlan& plan) {
        return passes(shape, plan, plan.steps());
    }
    /// The same for a part of a batch of so many steps.
    [[nodiscard]] static std::vector<Schedule> passes(const Shape& shape, const BatchPlan& plan, std::size_t steps);

    [[nodiscard]] bool is_reversed() const { return is_reversed_; }
    /// Whether its outputs are kept for a further pass.
    [[nodiscard]] bool keeps() const { return keeps_; }
    [[nodiscard]] const Digits& digits() const { return digits_; }

    [[nodiscard]] Turn first() const;
    [[nodiscard]] std::optional<Turn> after(const Turn& turn) const;

    /// The step and the item at a position in a turn's request.
    [[nodiscard]] std::pair<std::size_t, std::size_t> item_at(const Turn& turn, std::size_t position) const;

    /// How many downloads of the turn before are needed for the items of a request up to this position.
    [[nodiscard]] std::size_t downloads_behind(const Turn& before, std::size_t position) const;

    [[nodiscard]] const BatchPlan& plan() const { return plan_; }
    [[nodiscard]] bool is_closing(std::size_t step) const { return step == plan_.steps(); }
    [[nodiscard]] const Items& items_of(std::size_t step) const { return is_closing(step) ? closing_ : step_; }
    [[nodiscard]] const ShareRows& share_rows() const { return share_rows_; }

    /// The most slices or uploads, of so many items each, over which one step's items can lie.
    [[nodiscard]] std::size_t spread_of_step(std::size_t items_each) const;

    /// Positions among the shape's outputs.
    [[nodiscard]] const std::vector<std::size_t>& tallies() const { return tallies_; }
    [[nodiscard]] const std::vector<std::size_t>& per_step_outputs() const { return per_step_outputs_; }

private:
    Schedule(const Shape& shape, const BatchPlan& plan, const Digits& digits, bool keeps);

    [[nodiscard]] std::uint32_t lanes_of(std::size_t step) const;
    [[nodiscard]] bool ends_with_next_step(std::size_t step) const;
    [[nodiscard]] Turn make_turn(std::size_t step, std::size_t stage) const;

    BatchPlan plan_;
    bool is_reversed_;
    bool keeps_;
    Digits digits_;
    Items step_;
    Items closing_;
    ShareRows share_rows_;
    std::vector<std::size_t> tallies_;
    std::vector<std::size_t> per_step_outputs_;
    std::map<std::uint32_t, Layout> layouts_;  ///< By lanes.
};

}  // namespace blindfit::bfv
