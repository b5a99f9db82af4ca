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
#include "log/order/file_order.hpp"

namespace blindfit {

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

    /// Adds notes to the finished log.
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
    std::set<std::int64_t> placeholder_days_;
    std::vector<RowTie> row_ties_;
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
