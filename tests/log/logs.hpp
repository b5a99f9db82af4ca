#pragma once

#include <string>

#include "support/errors.hpp"
#include "support/read_log.hpp"
#include "support/readers.hpp"

namespace blindfit::testing {

/// "c1=a,b c2=b": each case with its activities, and with any kept attributes as in "c1[x]=a".
[[nodiscard]] inline std::string outline(const EventLog& log) {
    std::string text;
    for (const Case& item : log.cases) {
        text += (text.empty() ? "" : " ") + item.id;
        for (const std::string& value : item.attributes) {
            text += "[" + value + "]";
        }
        text += '=';
        for (const ActivityId activity : log.variants.at(item.variant)) {
            text += (text.ends_with('=') ? "" : ",") + log.activities.at(index_of(activity));
        }
    }
    return text;
}

[[nodiscard]] inline std::string cases_of(std::string_view content, const LogOptions& options = {}) {
    return outline(parse_log(content, "f", options));
}

[[nodiscard]] inline std::string notes_of(std::string_view content, const LogOptions& options = {}) {
    return spell(parse_log(content, "f", options).notes);
}

[[nodiscard]] inline std::string log_refusal(std::string_view content, const LogOptions& options = {},
                                             ErrorCode code = ErrorCode::invalid_log) {
    return error_of(code, [&] { return parse_log(content, "f", options); });
}

inline void expect_in_order(const std::string& file, const std::string& cases, const LogOptions& options = {}) {
    EXPECT_EQ(cases_of(file, options), cases) << file;
    EXPECT_THAT(notes_of(file, options), ::testing::Not(mentions("warning"))) << file;
}

[[nodiscard]] inline std::string xes_attribute(const std::string& key, const std::string& value) {
    return "<string key=\"" + key + "\" value=\"" + value + "\"/>";
}

[[nodiscard]] inline std::string xes_event(const std::string& activity, const std::string& more = "") {
    return "<event>" + xes_attribute("concept:name", activity) + more + "</event>";
}

[[nodiscard]] inline std::string xes_trace(const std::string& id, const std::string& content) {
    return "<trace>" + xes_attribute("concept:name", id) + content + "</trace>\n";
}

[[nodiscard]] inline std::string xes_log(const std::string& content) {
    return "<log>\n" + content + "</log>";
}

[[nodiscard]] inline std::string repeated(const std::string& text, std::size_t count) {
    std::string result;
    for (; count > 0; --count) {
        result += text;
    }
    return result;
}

}  // namespace blindfit::testing
