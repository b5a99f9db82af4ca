#include "log/labels/near_match.hpp"

#include <fmt/format.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <limits>

#include "core/text.hpp"

namespace blindfit {
namespace {

constexpr std::size_t unrelated = std::numeric_limits<std::size_t>::max();

/// Whether `edits` insertions, deletions, replacements or swaps turn one text into the other. It takes 4^edits scans.
bool within_edits(std::string_view left, std::string_view right, std::size_t edits) {
    const auto common = static_cast<std::size_t>(std::ranges::mismatch(left, right).in1 - left.begin());
    left.remove_prefix(common);
    right.remove_prefix(common);
    const auto [shorter, longer] = std::minmax({left.size(), right.size()});
    if (shorter == 0 || edits == 0 || longer - shorter > edits) {
        return longer <= edits;
    }
    const bool swapped = shorter > 1 && left[0] == right[1] && left[1] == right[0];
    return within_edits(left.substr(1), right.substr(1), edits - 1) || within_edits(left.substr(1), right, edits - 1) ||
           within_edits(left, right.substr(1), edits - 1) ||
           (swapped && within_edits(left.substr(2), right.substr(2), edits - 1));
}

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

/// A label with more and more of its detail taken away.
using Forms = std::array<std::string, 3>;

Forms forms_of(std::string_view label) {
    return {fold_case(label), fold_name(label), fold_name(without_lifecycle(label))};
}

std::size_t distance(const Forms& left, const Forms& right) {
    for (std::size_t form = 0; form < left.size(); ++form) {
        if (!left[form].empty() && left[form] == right[form]) {
            return form;
        }
    }
    const auto slips = typing_slips(left.back(), right.back());
    return slips ? left.size() + *slips : unrelated;
}

}  // namespace

std::string_view without_lifecycle(std::string_view label) {
    const std::size_t mark = label.find_last_of("+-:");
    const bool has_suffix = mark != std::string_view::npos && is_lifecycle_word(fold_name(label.substr(mark + 1)));
    return has_suffix ? label.substr(0, mark) : label;
}

std::optional<std::size_t> typing_slips(std::string_view left, std::string_view right) {
    const std::size_t allowed = std::min<std::size_t>(std::min(left.size(), right.size()) / 4, 2);
    for (std::size_t edits = 1; edits <= allowed; ++edits) {
        if (within_edits(left, right, edits)) {
            return edits;
        }
    }
    return std::nullopt;
}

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
    return word.find(' ') == std::string_view::npos &&
           fmt::format(" {} ", list).find(fmt::format(" {} ", word)) != std::string::npos;
}

bool is_lifecycle_word(std::string_view word) {
    return is_listed(ascii_lower(word),
                     "schedule assign reassign start suspend resume complete withdraw autoskip manualskip pi_abort "
                     "ate_abort unknown");
}

std::optional<std::string> near_match(std::string_view name, std::span<const std::string> candidates) {
    if (name.size() > max_matched_bytes) {
        return std::nullopt;
    }
    const Forms wanted = forms_of(name);
    std::optional<std::string> best;
    std::size_t least = unrelated;
    for (const std::string& candidate : candidates) {
        const bool is_passed_over = candidate == name || candidate.size() > max_matched_bytes;
        const std::size_t gap = is_passed_over ? unrelated : distance(wanted, forms_of(candidate));
        if (gap < least) {
            least = gap;
            best = candidate;
        }
    }
    return best;
}

}  // namespace blindfit
