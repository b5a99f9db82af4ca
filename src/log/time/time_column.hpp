#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "core/notes.hpp"
#include "log/read_log.hpp"
#include "log/time/timestamp.hpp"

namespace blindfit {

/// Is given a row's case id and time as text, and says whether to go on.
using TimeVisitor = std::function<bool(std::string_view case_id, std::string_view time)>;

/// Goes through all rows, from the first, each time that it is called.
using TimeRows = std::function<void(const TimeVisitor&)>;

/// The one way in which all values of a column of times are read, settled from the column as a whole.
class TimeColumn {
public:
    /// Throws Error (invalid_log) where two readings fit and the choice would change the result.
    TimeColumn(const TimeRows& rows, const std::string& name, const std::string& header, const LogOptions& options);

    [[nodiscard]] std::optional<Instant> read(std::string_view text) const;

    /// False for plain numbers, which give an order but no dates.
    [[nodiscard]] bool holds_dates() const { return unit_ != Unit::steps; }

    /// How values are expected to look, for a message about one that does not.
    [[nodiscard]] std::string expectation() const;

    [[nodiscard]] const Notes& notes() const { return notes_; }

private:
    enum class Unit { text, steps, spreadsheet_days, seconds, milliseconds, microseconds, nanoseconds };

    [[nodiscard]] static Unit unit_of(std::string_view text);
    void settle_date_order(const TimeRows& rows, const std::string& name, const std::string& column, bool scoped);

    TimeFormat format_;
    Unit unit_ = Unit::text;
    Notes notes_;
};

}  // namespace blindfit
