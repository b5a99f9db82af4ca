#include "log/labels/near_match.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cctype>

#include "core/text.hpp"

namespace blindfit {
namespace {

/// Lowers capitals, and keeps only the characters that pass. Bytes that are not UTF-8 stay as they are.
template <typename Test>
std::string lowered(std::string_view text, const Test& keeps) {
    std::string result;
    while (!text.empty()) {
        utf8proc_int32_t point = 0;
        const auto size =
            utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data()), std::ssize(text), &point);
        if (std::array<utf8proc_uint8_t, 4> bytes{}; size < 0) {
            result += text[0];
        } else if (keeps(static_cast<char32_t>(point))) {
            result.append(bytes.begin(), bytes.begin() + utf8proc_encode_char(utf8proc_tolower(point), bytes.data()));
        }
        text.remove_prefix(size < 0 ? 1 : static_cast<std::size_t>(size));
    }
    return result;
}

}  // namespace

std::string fold_case(std::string_view text) {
    return lowered(text, [](char32_t) { return true; });
}

std::string fold_name(std::string_view text) {
    // The soft hyphen, zero-width characters, direction marks, and full stops beyond ASCII.
    constexpr std::u32string_view slight = U"\u00ad\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\u3002\uff0e";
    return lowered(text, [&](char32_t c) {
        return c < 0x80 ? std::isalnum(static_cast<int>(c)) != 0 : slight.find(c) == std::u32string_view::npos;
    });
}

std::vector<std::string> words_of(std::string_view label) {
    enum class Sort : std::uint8_t { gap, digit, capital, small };
    const auto sort_of = [](char c) {
        return c >= '0' && c <= '9'                        ? Sort::digit
               : c >= 'A' && c <= 'Z'                      ? Sort::capital
               : (c >= 'a' && c <= 'z') || (c & 0x80) != 0 ? Sort::small
                                                           : Sort::gap;
    };
    std::vector<std::string> words;
    Sort before = Sort::gap;
    for (const char c : label) {
        const Sort sort = sort_of(c);
        if (sort != Sort::gap) {
            if (sort != before && !(before == Sort::capital && sort == Sort::small)) {
                words.emplace_back();
            }
            words.back() += c;
        }
        before = sort;
    }
    std::ranges::transform(words, words.begin(), fold_case);
    return words;
}

bool is_listed(std::string_view word, std::string_view list) {
    for (std::size_t start = 0, end = 0; start < list.size(); start = end + 1) {
        end = std::min(list.find(' ', start), list.size());
        if (list.substr(start, end - start) == word) {
            return true;
        }
    }
    return false;
}

bool is_lifecycle_word(std::string_view word) {
    return is_listed(ascii_lower(word),
                     "schedule assign reassign start suspend resume complete withdraw autoskip manualskip pi_abort "
                     "ate_abort unknown");
}

}  // namespace blindfit
