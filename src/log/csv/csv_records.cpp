#include "log/csv/csv_records.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "input/scan.hpp"
#include "log/limits.hpp"
#include "log/messages.hpp"

namespace blindfit {

bool CsvRecords::next() {
    while (!rest_.empty()) {
        read_record();
        if (fault_ || std::ranges::any_of(fields_, [](auto field) { return !trimmed(field).empty(); })) {
            return true;
        }
    }
    return false;
}

void CsvRecords::read_record() {
    fields_.clear();
    unescaped_.clear();
    fault_.reset();
    line_ = next_line_;
    while (true) {
        const std::size_t start = separator_ == ' ' ? 0 : rest_.find_first_not_of(' ');
        const bool quoted = start < rest_.size() && rest_[start] == '"';
        rest_.remove_prefix(quoted ? start + 1 : 0);
        fields_.push_back(quoted ? read_quoted() : read_plain());
        if (fields_.size() > log_limits::columns) {
            fault_ =
                Fault{fmt::format("the row has more than the limit of {} columns; export fewer", log_limits::columns),
                      ErrorCode::limit_exceeded};
            break;
        }
        if (fields_.back().size() > log_limits::field_bytes && !fault_) {
            fault_ = Fault{fmt::format("a field is longer than the limit of {} MiB; look for a missing quote",
                                       log_limits::field_bytes / log_limits::mebibyte),
                           ErrorCode::limit_exceeded};
        }
        if (!rest_.starts_with(separator_)) {
            break;
        }
        rest_.remove_prefix(1);
    }
    take_line(rest_);
    ++next_line_;
}

std::string_view CsvRecords::read_plain() {
    const auto end = std::ranges::find_if(rest_, [this](char c) { return c == separator_ || c == '\n' || c == '\r'; });
    const std::string_view field(rest_.begin(), end);
    rest_.remove_prefix(field.size());
    return field;
}

std::string_view CsvRecords::read_quoted() {
    std::size_t end = rest_.find('"');
    bool escaped = false;
    while (end != std::string_view::npos && rest_.substr(end).starts_with("\"\"")) {
        escaped = true;
        end = rest_.find('"', end + 2);
    }
    if (end == std::string_view::npos) {
        fault_ = Fault{fmt::format(
            "the quote that opens column {} is never closed; close it, or export the file again if it was cut short",
            fields_.size() + 1)};
        rest_ = {};
        return {};
    }
    const std::string_view field = rest_.substr(0, end);
    next_line_ += count_line_ends(field);
    rest_.remove_prefix(end + 1);
    if (!trimmed(read_plain()).empty()) {
        fault_ = Fault{
            "text follows a closing quote; look for a missing quote, and write a quote inside a quoted field twice "
            "(\"\")"};
    }
    if (!escaped) {
        return field;
    }
    std::string& unescaped = unescaped_.emplace_back();
    for (std::size_t at = 0; at < field.size(); at += field[at] == '"' ? 2 : 1) {
        unescaped += field[at];
    }
    return unescaped;
}

void CsvRecords::require_sound(const std::string& name) const {
    if (fault_) {
        refuse_log(name, line_, fault_->problem, fault_->code);
    }
}

std::string_view take_line(std::string_view& text) {
    const std::string_view line(text.begin(),
                                std::ranges::find_if(text, [](char c) { return c == '\n' || c == '\r'; }));
    text.remove_prefix(line.size());
    text.remove_prefix(text.starts_with("\r\n") ? 2 : std::min<std::size_t>(text.size(), 1));
    return line;
}

std::optional<char> announced_separator(std::string_view text) {
    std::string_view line = take_line(text);
    if (line.size() == 7 && line.starts_with('"') && line.ends_with('"')) {
        line = line.substr(1, 5);
    }
    const bool announced = line.size() == 5 && line.starts_with("sep=") && line[4] != '"';
    return announced ? std::optional(line[4]) : std::nullopt;
}

}  // namespace blindfit
