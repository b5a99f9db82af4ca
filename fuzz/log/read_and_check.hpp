#pragma once

#include <cstdint>
#include <cstdlib>
#include <set>

#include "blindfit/error.hpp"
#include "core/bytes.hpp"
#include "core/text.hpp"
#include "log/labels/near_match.hpp"
#include "log/read_log.hpp"

namespace blindfit::fuzz {

inline void require(bool condition) {
    if (!condition) {
        std::abort();
    }
}

/// Options that follow from the file's size, so that seeds can be ordinary files.
inline LogOptions options_for(std::size_t size) {
    switch (size % 8) {
        case 0:
            return {.lifecycle = Lifecycle::label, .sort_by_time = true, .skip_bad_rows = true};
        case 1:
            return {.activity_map = {{"a", "b"}}, .ignored_activities = {"b"}, .from = "2024-03-13"};
        case 2:
            return {.timestamp_format = "%d.%m.%Y %H:%M", .kept_columns = {"site"}};
        case 3:
            return {.classifier = "Both"};
        case 4:
            return {.order_column = "start"};
        default:
            return {};
    }
}

/// Goes through all that a check uses of a log, and holds it to the promises of EventLog.
inline void check_log(const EventLog& log) {
    require(!log.cases.empty() && std::set(log.variants.begin(), log.variants.end()).size() == log.variants.size());
    require(std::set(log.activities.begin(), log.activities.end()).size() == log.activities.size());
    for (const Case& item : log.cases) {
        require(!item.id.empty() && !find_invalid_utf8(item.id) &&
                item.attributes.size() == log.attribute_names.size());
        require(item.times.empty() || item.times.size() == log.variants.at(item.variant).size());
        for (const ActivityId activity : log.variants.at(item.variant)) {
            const std::string& label = log.activities.at(index_of(activity));
            require(!label.empty() && !find_invalid_utf8(label) && label == normalise_label(label));
        }
    }
    for (const Note& note : log.notes) {
        require(printable(note.text) == note.text);
    }
    require(log.activities.empty() || likely_matches(log.activities[0], log.activities, {}).size() <= 3);
}

/// A file is either refused with a printable message, or gives a sound log.
inline void read_and_check(std::span<const File> files, const LogOptions& options) {
    try {
        check_log(read_log_files(files, options));
    } catch (const Error& error) {
        require(error.code() != ErrorCode::internal && printable(error.what()) == error.what());
    }
}

inline void read_and_check(std::string_view content, const std::string& name, const LogOptions& options) {
    read_and_check(std::vector<File>{{name, std::string(content)}}, options);
}

inline std::vector<std::string_view> split_at_form_feeds(std::string_view text) {
    std::vector<std::string_view> pieces;
    for (std::size_t start = 0; start <= text.size(); start += pieces.back().size() + 1) {
        pieces.push_back(text.substr(start, text.find('\f', start) - start));
    }
    return pieces;
}

}  // namespace blindfit::fuzz
