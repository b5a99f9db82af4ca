#include "core/text.hpp"

#include <fmt/format.h>
#include <utf8proc.h>

#include <algorithm>
#include <cstdlib>
#include <memory>
#include <tuple>

namespace blindfit {
namespace {

struct CodePoint {
    char32_t value = 0;
    std::size_t size = 0;  ///< Zero where the bytes are invalid.
};

CodePoint first_code_point(std::string_view text) {
    utf8proc_int32_t value = 0;
    const auto size =
        utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data()), std::ssize(text), &value);
    return size < 0 ? CodePoint() : CodePoint{static_cast<char32_t>(value), static_cast<std::size_t>(size)};
}

bool is_space(char32_t c) {
    return c == ' ' || (c >= '\t' && c <= '\r') || c == 0x85 || c == 0xa0 || c == 0x1680 ||
           (c >= 0x2000 && c <= 0x200a) || c == 0x2028 || c == 0x2029 || c == 0x202f || c == 0x205f || c == 0x3000;
}

/// Unicode's NFC. Invalid text stays as it is, and so does long text, as ordering accents takes quadratic time.
std::string composed(std::string text) {
    if (text.size() > 1024 || std::ranges::none_of(text, [](char c) { return (c & 0x80) != 0; })) {
        return text;
    }
    utf8proc_uint8_t* bytes = nullptr;
    const auto size = utf8proc_map(reinterpret_cast<const utf8proc_uint8_t*>(text.data()), std::ssize(text), &bytes,
                                   static_cast<utf8proc_option_t>(UTF8PROC_STABLE | UTF8PROC_COMPOSE));
    const std::unique_ptr<void, void (*)(void*)> cleanup(bytes, std::free);
    return size < 0 ? text : std::string(bytes, bytes + size);
}

bool steers_display(char32_t c) {
    const bool unseen = c == 0xad || c == 0x200b || c == 0x2060 || c == 0xfeff;
    return unseen || c < 0x20 || (c >= 0x7f && c < 0xa0) || (c >= 0x2028 && c <= 0x202e) ||
           (c >= 0x2066 && c <= 0x2069);
}

/// Removes the next run of digits, or the next other character, and returns a key that orders it.
std::tuple<unsigned char, std::size_t, std::string_view> take_piece(std::string_view& text) {
    std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
    const auto kind = static_cast<unsigned char>(digits.empty() ? text.front() : '0');
    text.remove_prefix(std::max<std::size_t>(digits.size(), 1));
    digits.remove_prefix(std::min(digits.find_first_not_of('0'), digits.size()));
    return {kind, digits.size(), digits};
}

}  // namespace

std::string normalise_label(std::string_view label) {
    std::string result;
    bool gap = false;
    while (!label.empty()) {
        const CodePoint point = first_code_point(label);
        const std::size_t size = std::max<std::size_t>(point.size, 1);
        if (is_space(point.value)) {
            gap = !result.empty();
        } else {
            if (gap) {
                result += ' ';
            }
            result += label.substr(0, size);
            gap = false;
        }
        label.remove_prefix(size);
    }
    return composed(std::move(result));
}

std::string ascii_lower(std::string_view text) {
    std::string result(text);
    for (char& c : result) {
        if (c >= 'A' && c <= 'Z') {
            c = static_cast<char>(c - 'A' + 'a');
        }
    }
    return result;
}

std::optional<std::size_t> find_invalid_utf8(std::string_view text) {
    for (std::size_t at = 0; at < text.size();) {
        const std::size_t size = (text[at] & 0x80) == 0 ? 1 : first_code_point(text.substr(at)).size;
        if (size == 0) {
            return at;
        }
        at += size;
    }
    return std::nullopt;
}

std::string printable(std::string_view text) {
    std::string result;
    while (!text.empty()) {
        const CodePoint point = first_code_point(text);
        if (point.size == 0) {
            result += fmt::format("\\x{:02x}", static_cast<unsigned char>(text[0]));
        } else if (steers_display(point.value)) {
            result += fmt::format("\\u{:04x}", static_cast<unsigned>(point.value));
        } else {
            result += text.substr(0, point.size);
        }
        text.remove_prefix(std::max<std::size_t>(point.size, 1));
    }
    return result;
}

std::string quote(std::string_view text) {
    std::size_t size = 200;
    if (text.size() <= size) {
        return fmt::format("'{}'", printable(text));
    }
    while (size > 0 && (text[size] & 0xc0) == 0x80) {
        --size;
    }
    return fmt::format("'{}...'", printable(text.substr(0, size)));
}

std::string shortened(std::string_view text, std::size_t limit) {
    std::string shown = printable(text);
    std::size_t characters = 0;
    std::size_t cut = 0;
    for (std::size_t at = 0; at < shown.size(); ++at) {
        if ((shown[at] & 0xc0) != 0x80 && ++characters == limit - 2) {
            cut = at;
        }
    }
    return characters > limit ? shown.substr(0, cut) + "..." : shown;
}

std::string quote_some(std::span<const std::string> texts, std::size_t most) {
    if (texts.empty()) {
        return "none";
    }
    const std::size_t shown = std::min(texts.size(), most);
    std::string result;
    for (const std::string& text : texts.first(shown)) {
        result += (result.empty() ? "" : ", ") + quote(text);
    }
    return shown == texts.size() ? result : fmt::format("{} and {} more", result, texts.size() - shown);
}

bool natural_less(std::string_view left, std::string_view right) {
    const bool less_by_bytes = left < right;
    while (!left.empty() && !right.empty()) {
        if (const auto order = take_piece(left) <=> take_piece(right); std::is_neq(order)) {
            return std::is_lt(order);
        }
    }
    return left.empty() == right.empty() ? less_by_bytes : left.empty();
}

}  // namespace blindfit
