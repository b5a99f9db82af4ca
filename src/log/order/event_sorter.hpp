#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "log/messages.hpp"
#include "log/time/time_shapes.hpp"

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
    bool may_lack_afternoons = false;  ///< Its hours have no AM or PM, and nobody has vouched that they run to 24.
    bool may_be_swapped = false;       ///< Nobody has vouched for its days and months.
    bool may_hold_states = false;      ///< A row with no end may be a last state, and not work that still runs.
    Message rival;                     ///< What gives TieHints::rival, and how to settle it. Empty for none.
    bool rival_replaces = false;       ///< It stands for the time. Otherwise it orders only what else ties.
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
    [[nodiscard]] bool lacks_afternoons() const { return rules_.may_lack_afternoons && !has_24_hours_; }
    [[nodiscard]] bool has_seconds() const { return has_seconds_; }
    [[nodiscard]] bool trusts_ranks() const { return !rules_.order_is_guess || 10 * ranks_against_ <= ranks_with_; }

private:
    OrderRules rules_;
    Instant last_ = no_time;
    bool has_24_hours_ = false;
    bool has_seconds_ = false;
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

/// Puts the events of each case in order, and says where that order is doubtful. It first sees every event and
/// surveys every case, then sorts each case, and then reports.
class EventSorter {
public:
    void add_file(OrderRules rules) { files_.emplace_back(std::move(rules)); }
    [[nodiscard]] const OrderRules& rules_of(std::uint32_t file) const { return files_.at(file).rules(); }

    /// Takes the times of the file that was added last, in its order.
    void see(const Instant& time);

    /// Takes all events of a case as given. Returns its start, or no_time.
    [[nodiscard]] Instant survey(std::span<const TimedEvent> events);

    /// Whether a time stands for none: it is on a day such as 1900-01-01, far from all other times.
    [[nodiscard]] bool is_placeholder(const Instant& time) const;

    using Names = std::span<const std::optional<std::string>>;  ///< The activity of each label.

    /// Leaves one of each event that is in several files.
    void drop_copies(const Case& item, std::vector<TimedEvent>& events, Names names);

    /// Takes the kept events of the case at `position`. Gives a cause for refusal if another reading orders them
    /// otherwise.
    [[nodiscard]] std::optional<Message> sort(std::size_t position, const Case& item, std::vector<TimedEvent>& events,
                                              Names names);

    /// Adds notes to the finished log. Throws Error (invalid_log) if its days and months seem swapped.
    void report(EventLog& log) const;

private:
    /// Two events of a trace, `event` and the one before it, that only their rows put in order.
    struct RowTie {
        std::uint32_t position = 0;  ///< Of the case.
        std::uint32_t event = 0;
        FileOrder::Direction direction = FileOrder::Direction::unsorted;
    };

    /// What orders events of equal time, the strongest first.
    struct TieKey {
        long double firm_rank = 0;
        double start = 0;
        long double guessed_rank = 0;

        auto operator<=>(const TieKey&) const = default;
    };

    [[nodiscard]] TieKey tie_key(const TimedEvent& event) const;
    void review_ties(std::size_t position, const Case& item, std::span<const TimedEvent> events, Names names,
                     bool disorderly);
    [[nodiscard]] bool rival_differs(std::span<const TimedEvent> events, Names names) const;
    [[nodiscard]] bool ties_follow_names(const EventLog& log) const;
    void review_as_given(const Case& item, std::span<const TimedEvent> events);
    [[nodiscard]] bool runs_against_its_file(std::span<const TimedEvent> events) const;
    void arrange(std::vector<TimedEvent>& events) const;
    void review_times(const Case& item, std::span<const TimedEvent> events);
    void report_row_ties(EventLog& log) const;

    std::vector<FileOrder> files_;
    std::int64_t first_day_ = std::numeric_limits<std::int64_t>::max();  ///< Of those that are no placeholders.
    std::int64_t last_day_ = std::numeric_limits<std::int64_t>::min();
    std::set<std::string> placeholder_days_;
    std::vector<RowTie> row_ties_;
    bool swapping_fits_ = true;      ///< With day and month exchanged, the rows of every case are in order.
    std::size_t mended_events_ = 0;  ///< Of cases that are not in order as they stand.
    CaseTally backwards_;
    CaseTally across_files_;
    CaseTally repeated_;
    CaseTally placeholders_;
    CaseTally bare_days_;
    CaseTally midnights_;
    CaseTally against_ranks_;
    CaseTally by_rank_;
    CaseTally by_start_;
    CaseTally by_vague_rank_;
    CaseTally by_vague_start_;
    CaseTally starts_against_ranks_;
    CaseTally rows_against_serials_;
};

}  // namespace blindfit
