#include "log/xes/trace_scanner.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>

#include "core/text.hpp"
#include "log/limits.hpp"

namespace blindfit {
namespace {

constexpr std::uint8_t ends_value = 1;  ///< The closing quote, or what XML forbids or rewrites in a value.
constexpr std::uint8_t reference = 2;
constexpr std::uint8_t beyond_ascii = 4;

constexpr std::array<std::uint8_t, 256> byte_kinds = [] {
    std::array<std::uint8_t, 256> kinds{};
    std::fill_n(kinds.begin(), 0x20, ends_value);
    std::fill(kinds.begin() + 0x80, kinds.end(), beyond_ascii);
    kinds['"'] = kinds['<'] = ends_value;
    kinds['&'] = reference;
    return kinds;
}();

bool has_only_xml_characters(std::string_view value) {
    return !find_invalid_utf8(value) && value.find("\xef\xbf\xbe") == std::string_view::npos &&
           value.find("\xef\xbf\xbf") == std::string_view::npos;
}

}  // namespace

inline bool TraceScanner::take(std::string_view literal) {
    if (static_cast<std::size_t>(end_ - at_) < literal.size() ||
        std::memcmp(at_, literal.data(), literal.size()) != 0) {
        return false;
    }
    at_ += literal.size();
    return true;
}

inline bool TraceScanner::skip_space() {
    const char* at = at_;
    for (; at != end_ && static_cast<unsigned char>(*at) <= ' '; ++at) {
        if (*at == '\n' || (*at == '\r' && (at + 1 == end_ || at[1] != '\n'))) {
            ++line_;
        } else if (*at != '\t' && *at != ' ' && *at != '\r') {
            break;
        }
    }
    const bool moved = at != at_;
    at_ = at;
    return moved;
}

inline bool TraceScanner::read_value(std::string_view& value) {
    std::uint8_t found = 0;
    const char* at = at_;
    for (; at != end_; ++at) {
        const std::uint8_t kind = byte_kinds[static_cast<unsigned char>(*at)];
        if (kind == ends_value) {
            break;
        }
        found |= kind;
    }
    value = {at_, at};
    at_ = at;
    return take("\"") && ((found & beyond_ascii) == 0 || has_only_xml_characters(value)) &&
           ((found & reference) == 0 || replace_references(value));
}

bool TraceScanner::replace_references(std::string_view& value) {
    constexpr std::array<std::pair<std::string_view, char>, 5> references{
        {{"&amp;", '&'}, {"&lt;", '<'}, {"&gt;", '>'}, {"&quot;", '"'}, {"&apos;", '\''}}};
    std::string& decoded = decoded_values_.emplace_back();
    for (auto mark = value.find('&'); mark != std::string_view::npos; mark = value.find('&')) {
        decoded += value.substr(0, mark);
        value.remove_prefix(mark);
        const auto* known =
            std::ranges::find_if(references, [&](const auto& it) { return value.starts_with(it.first); });
        if (known == references.end()) {
            return false;
        }
        decoded += known->second;
        value.remove_prefix(known->first.size());
    }
    value = decoded += value;
    return true;
}

inline bool TraceScanner::read_start_tag() {
    const char* name_end = std::find_if(at_, end_, [](char c) { return c < 'a' || c > 'z'; });
    Step& step = steps_.emplace_back();
    step.tag.name = {at_, name_end};
    step.tag.line = line_;
    at_ = name_end;
    // The root and this element count towards the depth too.
    if (step.tag.name.empty() || step.tag.name == "classifier" || open_names_.size() + 2 > log_limits::xml_depth) {
        return false;
    }
    bool has_key = false;
    bool has_value = false;
    while (skip_space()) {
        if (!has_key && take("key=\"")) {
            has_key = true;
            if (!read_value(step.tag.key)) {
                return false;
            }
        } else if (!has_value && take("value=\"")) {
            has_value = true;
            if (!read_value(step.tag.value)) {
                return false;
            }
        }
    }
    if (take("/>")) {
        step.closes = 1;
        return true;
    }
    open_names_.push_back(step.tag.name);
    return take(">");
}

inline bool TraceScanner::read_end_tag() {
    if (open_names_.empty() || !take(open_names_.back()) || !take(">")) {
        return false;
    }
    open_names_.pop_back();
    ++steps_.back().closes;
    return true;
}

bool TraceScanner::read_element(std::string_view& text, std::size_t& line, XmlHandler& handler) {
    at_ = text.data();
    end_ = text.data() + text.size();
    line_ = line;
    steps_.clear();
    open_names_.clear();
    decoded_values_.clear();
    do {
        skip_space();
        if (!take("<") || !(take("/") ? read_end_tag() : read_start_tag())) {
            return false;
        }
    } while (!open_names_.empty());

    for (const Step& step : steps_) {
        handler.open(step.tag);
        for (std::size_t closed = 0; closed < step.closes; ++closed) {
            handler.close();
        }
    }
    text = {at_, end_};
    line = line_;
    return true;
}

}  // namespace blindfit
