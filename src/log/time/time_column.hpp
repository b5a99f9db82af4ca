#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "blindfit/options.hpp"
#include "core/notes.hpp"
#include "log/time/timestamp.hpp"

namespace blindfit {

/// Is given a row's case id and time as text, and says whether to go on.
using TimeVisitor = std::function<bool(std::string_view case_id, std::string_view time)>;

/// Goes through all rows, from the first, each time that it is called.
using TimeRows = std::function<void(const TimeVisitor&)>;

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
    std::int64_t per_second = 1;
};

/// The one way in which all values of a column of times are read.
class TimeColumn {
public:
    /// The first value tells numbers from text. Throws Error (invalid_usage) for a bad --timestamp-format.
    TimeColumn(std::string_view first_value, const std::string& header, const LogOptions& options);

    [[nodiscard]] bool needs_date_order() const { return needs_date_order_; }
    void set_date_order(DateOrder order) { format_.order = order; }

    [[nodiscard]] std::optional<Instant> read(std::string_view text) const;

    /// False for plain numbers, which give an order but no dates.
    [[nodiscard]] bool holds_dates() const;

    /// How values are expected to look, for a message about one that does not.
    [[nodiscard]] std::string expectation() const;

    [[nodiscard]] const Notes& notes() const { return notes_; }

private:
    TimeFormat format_;
    const TimeUnit* unit_ = nullptr;  ///< Null for text.
    bool needs_date_order_ = false;
    Notes notes_;
};

}  // namespace blindfit
