#include "input/scan.hpp"

#include <algorithm>

#include "core/text.hpp"

namespace blindfit {

std::string_view trimmed(std::string_view text) {
    const auto is_space = [](char c) { return c == ' ' || (c >= '\t' && c <= '\r'); };
    while (!text.empty() && is_space(text.front())) {
        text.remove_prefix(1);
    }
    while (!text.empty() && is_space(text.back())) {
        text.remove_suffix(1);
    }
    return text;
}

std::size_t count_line_ends(std::string_view text) {
    auto count = static_cast<std::size_t>(std::ranges::count(text, '\n'));
    for (std::size_t at = text.find('\r'); at != std::string_view::npos; at = text.find('\r', at + 1)) {
        count += text.substr(at).starts_with("\r\n") ? 0 : 1;
    }
    return count;
}

std::size_t line_at(std::string_view text, std::size_t offset) {
    const bool inside_crlf = offset > 0 && offset < text.size() && text.substr(offset - 1).starts_with("\r\n");
    return count_line_ends(text.substr(0, offset)) + (inside_crlf ? 0 : 1);
}

std::string root_element_name(std::string_view text) {
    text = trimmed(text);
    while (text.starts_with("<?") || text.starts_with("<!")) {
        if (ascii_lower(text.substr(0, 14)) == "<!doctype html") {
            return "html";
        }
        const std::size_t end = text.find(text.starts_with("<!--") ? "-->" : text.starts_with("<?") ? "?>" : ">");
        text.remove_prefix(std::min(text.find('<', end), text.size()));
    }
    if (!text.starts_with('<')) {
        return "";
    }
    const std::string_view name = text.substr(1, text.find_first_of(" \t\r\n/>") - 1);
    return ascii_lower(name.substr(name.find(':') + 1));
}

bool looks_like_ocel(std::string_view start) {
    const auto holds = [&](std::string_view text) { return start.find(text) != std::string_view::npos; };
    if (start.starts_with("SQLite format 3")) {
        return holds("ocel_id") || holds("ocel:eid");
    }
    start = trimmed(start.substr(start.starts_with("\xef\xbb\xbf") ? 3 : 0));
    return start.starts_with('{') &&
           (holds("\"ocel:") || holds("\"objectTypes\"") || holds("\"eventTypes\"") || holds("\"objectId\""));
}

bool looks_like_model(std::string_view start) {
    // Dropping all but ASCII removes a byte-order mark, and turns UTF-16 into something that can be searched.
    std::string text(start);
    std::erase_if(text, [](char c) { return static_cast<signed char>(c) <= 0; });
    if (!trimmed(text).starts_with('<')) {
        return trimmed(text).starts_with('{') && !looks_like_ocel(text);
    }
    const std::string root = root_element_name(text);
    return root != "log" && root != "html" && root != "workflowlog";
}

}  // namespace blindfit
