#pragma once

#include <cstddef>
#include <deque>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "blindfit/error.hpp"

namespace blindfit {

/// The separators that are tried, in this order, where none is given.
inline constexpr std::string_view usual_separators = "\t;,|";

/// Walks through separated values as RFC 4180 has them, with any line ends, and with spaces allowed around quotes.
/// A copy goes on from the same place.
class CsvRecords {
public:
    CsvRecords(std::string_view text, char separator, std::size_t first_line = 1)
        : rest_(text), separator_(separator), next_line_(first_line) {}

    /// Moves to the next record that holds anything. False at the end.
    bool next();

    /// Valid until the next move.
    [[nodiscard]] std::span<const std::string_view> fields() const { return fields_; }
    [[nodiscard]] bool is_sound() const { return !fault_; }
    [[nodiscard]] std::size_t line() const { return line_; }
    [[nodiscard]] bool spans_lines() const { return next_line_ > line_ + 1; }
    [[nodiscard]] char separator() const { return separator_; }

    /// Throws Error (invalid_log, limit_exceeded) if the record has a fault.
    void require_sound(const std::string& name) const;

private:
    struct Fault {
        std::string problem;
        ErrorCode code = ErrorCode::invalid_log;
    };

    void read_record();
    std::string_view read_plain();
    std::string_view read_quoted();

    std::string_view rest_;
    char separator_;
    std::size_t line_ = 0;
    std::size_t next_line_;
    std::optional<Fault> fault_;
    std::vector<std::string_view> fields_;
    std::deque<std::string> unescaped_;
};

/// Removes the first line from `text`, and gives it without its end.
std::string_view take_line(std::string_view& text);

/// The separator named by Excel's opening line "sep=;".
[[nodiscard]] std::optional<char> announced_separator(std::string_view text);

}  // namespace blindfit
