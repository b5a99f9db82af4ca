#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

#include "core/message.hpp"
#include "log/time/timestamp.hpp"

namespace blindfit {

/// What a row offers to order events of equal time.
struct TieHints {
    long double rank = 0;  ///< From an order column. Not a number where a guessed column holds none.
    double duration = 0;   ///< Seconds from the event's start to its time.
    double rival = 0;      ///< Its place by another reading of the file. Not a number where that has none.

    bool operator==(const TieHints&) const = default;
};

struct TimedEvent {
    Instant time;
    TieHints hints;
    std::uint32_t label = 0;
    std::uint32_t file = 0;
    std::uint32_t row = 0;  ///< Its place in the case by the rows alone, which the sorter sets.
};

/// How a file's reader wants its events ordered.
struct OrderRules {
    bool by_time = false;          ///< Every kept event then needs a time. Otherwise they stay as given.
    bool dated = true;             ///< False where the times only stand for an order.
    bool settles_ties = true;      ///< False where the user vouches for the order of the rows.
    std::string order_column;      ///< The header of the ranks.
    bool order_is_guess = false;   ///< Such ranks must agree with the times, and they yield to starts.
    bool order_is_vague = false;   ///< Such ranks overturn the rows only with a warning.
    bool order_is_serial = false;  ///< Such ranks order nothing, but cast doubt on rows that they contradict.
    bool start_is_vague = false;   ///< Such starts overturn the rows only with a warning.
    std::string start_column;
    bool lacks_afternoons = false;  ///< Every hour is from 1 to 12, with no AM or PM.
    bool may_hold_states = false;   ///< A row with no end may be a last state, and not work that still runs.
    Message rival;                  ///< What gives TieHints::rival, and how to settle it. Empty for none.
    bool rival_replaces = false;    ///< It stands for the time. Otherwise it orders only what else ties.
};

/// What the rows of one file show of their own order.
class FileOrder {
public:
    enum class Direction { oldest_first, newest_first, unsorted };

    explicit FileOrder(OrderRules rules) : rules_(std::move(rules)) {}

    [[nodiscard]] const OrderRules& rules() const { return rules_; }

    /// Takes every time of the file, in its order.
    void see_row(const Instant& time);

    /// Takes every two rows that follow each other within a case.
    void see_neighbours(const TimedEvent& first, const TimedEvent& second);

    /// Never newest first where the file has an order column, as that then says all that it knows of ties.
    [[nodiscard]] Direction direction() const;

    /// Whether so many times are at midnight that they are likely to be days with no time.
    [[nodiscard]] bool pads_days() const { return 200 * midnights_ > times_ && 8 * midnights_ > full_hours_; }

    [[nodiscard]] bool trusts_ranks() const { return !rules_.order_is_guess || 10 * ranks_against_ <= ranks_with_; }

private:
    OrderRules rules_;
    Instant last_ = no_time;
    std::size_t times_ = 0;
    std::size_t midnights_ = 0;
    std::size_t full_hours_ = 0;  ///< Other than midnight.
    std::size_t rises_ = 0;       ///< From one row to the next, whatever their cases.
    std::size_t falls_ = 0;
    std::size_t forward_ = 0;  ///< Within a case.
    std::size_t backward_ = 0;
    std::size_t tied_ = 0;
    std::size_t ranks_with_ = 0;
    std::size_t ranks_against_ = 0;
};

[[nodiscard]] double seconds_between(const Instant& from, const Instant& to);

/// 1 if `second` is the later event, -1 if it is the earlier. 0 if the times do not say: they are equal, their starts
/// run the other way, or one is a bare day and the other a time on that day.
[[nodiscard]] int time_step(const TimedEvent& first, const TimedEvent& second);

[[nodiscard]] bool is_midnight(const Instant& time);

[[nodiscard]] bool is_day_and_time_on_it(const Instant& one, const Instant& other);

}  // namespace blindfit
