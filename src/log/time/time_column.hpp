#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "blindfit/options.hpp"
#include "core/notes.hpp"
#include "log/table/table.hpp"
#include "log/time/timestamp.hpp"

namespace blindfit {

/// Is given a row's case id and time as text, and says whether to go on.
using TimeVisitor = std::function<bool(std::string_view case_id, std::string_view time)>;

/// Goes through all rows, from the first, each time that it is called.
using TimeRows = std::function<void(const TimeVisitor&)>;

/// Whether a value cannot be read unless the order of day and month is known.
[[nodiscard]] bool needs_order(std::string_view text);

struct DateReading {
    DateOrder order = DateOrder::none;
    Notes notes;
};

/// Settles from all values whether the day or the month comes first. With `scoped`, the dates themselves matter, and
/// not just their order. Throws Error (invalid_log) where two readings fit and the choice would change the result.
[[nodiscard]] DateReading settle_date_order(const TimeRows& rows, const std::string& name, const std::string& header,
                                            bool scoped);

/// What a column of numbers counts.
struct TimeUnit {
    std::string_view name;
    std::size_t least_digits = 0, most_digits = 0;  ///< Of the whole part.
    std::int64_t per_second = 1;
};

/// The one way in which all values of a column of times are read.
class TimeColumn {
public:
    /// The first value tells numbers from text. Throws Error (invalid_usage) for a bad --timestamp-format.
    TimeColumn(std::string_view first_value, const LogOptions& options);

    [[nodiscard]] bool needs_date_order() const { return !is_given_ && unit_ == nullptr; }
    [[nodiscard]] bool holds_numbers() const { return unit_ != nullptr; }
    void set_date_order(DateOrder order) { format_.order = order; }

    [[nodiscard]] std::optional<Instant> read(std::string_view text) const;

    /// False for plain numbers, which give an order but no dates.
    [[nodiscard]] bool holds_dates() const;

    /// How values are expected to look, for a message about one that does not.
    [[nodiscard]] std::string expectation() const;

private:
    TimeFormat format_;
    const TimeUnit* unit_ = nullptr;  ///< Null for text.
    bool is_given_ = false;           ///< By the options.
};

/// How a time of day is written in a column of its own.
enum class ClockForm {
    text,             ///< 09:30
    digits,           ///< 093000 or 0930, with its leading zeros or without
    fraction_of_day,  ///< 0.395833
    after_day,        ///< 1899-12-30 09:30, where that day means nothing
};

/// Where a row has a time: in one column, or as a day in one and a time of day in another.
struct TimeCells {
    std::size_t column = 0;
    std::optional<std::size_t> date;  ///< The day, where `column` holds the time of day alone.
    ClockForm clock = ClockForm::text;
    std::size_t clock_digits = 6;
    std::optional<std::size_t> half_day;  ///< AM or PM.

    /// The time as one text, which may lie in `buffer`. Empty if any part is missing.
    [[nodiscard]] std::string_view text(const TableRow& row, std::string& buffer) const;
};

/// A missing value, or the zero date of MySQL and SAP.
[[nodiscard]] bool is_missing_time(std::string_view value);

}  // namespace blindfit
