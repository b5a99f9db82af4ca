#include "log/labels/near_match.hpp"

#include <algorithm>
#include <array>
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

/// Drops the soft hyphen, zero-width characters, direction marks, and full stops beyond ASCII.
std::string without_slight_marks(std::string text) {
    for (const std::string_view mark :
         {"\u00ad", "\u200b", "\u200c", "\u200d", "\u200e", "\u200f", "\u2060", "\ufeff", "\u3002", "\uff0e"}) {
        std::size_t kept = 0;
        for (std::size_t at = 0; at < text.size();) {
            if (text[at] == mark[0] && std::string_view(text).substr(at).starts_with(mark)) {
                at += mark.size();
            } else {
                text[kept++] = text[at++];
            }
        }
        text.resize(kept);
    }
    return text;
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
    std::string result = ascii_lower(text);
    for (std::size_t at = 0; at + 1 < result.size(); ++at) {
        if ((result[at] & 0xe0) != 0xc0) {
            continue;
        }
        const int point = (result[at] & 0x1f) << 6 | (result[at + 1] & 0x3f);
        if ((point >= 0xc0 && point <= 0xde && point != 0xd7) || (point >= 0x391 && point <= 0x3ab) ||
            (point >= 0x410 && point <= 0x42f)) {
            const int lower = point + 0x20;
            result[at] = static_cast<char>(0xc0 | lower >> 6);
            result[at + 1] = static_cast<char>(0x80 | (lower & 0x3f));
        }
    }
    return result;
}

std::string fold_name(std::string_view text) {
    std::string result = without_slight_marks(fold_case(text));
    std::erase_if(result, [](char c) { return (c & 0x80) == 0 && (c < 'a' || c > 'z') && (c < '0' || c > '9'); });
    return result;
}

bool is_lifecycle_word(std::string_view word) {
    constexpr std::array<std::string_view, 13> words{"schedule", "assign",    "reassign", "start",    "suspend",
                                                     "resume",   "complete",  "withdraw", "autoskip", "manualskip",
                                                     "pi_abort", "ate_abort", "unknown"};
    return std::ranges::find(words, ascii_lower(word)) != words.end();
}

std::optional<std::string> near_match(std::string_view name, std::span<const std::string> candidates) {
    const Forms wanted = forms_of(name);
    std::optional<std::string> best;
    std::size_t least = unrelated;
    for (const std::string& candidate : candidates) {
        const std::size_t gap = candidate == name ? unrelated : distance(wanted, forms_of(candidate));
        if (gap < least) {
            least = gap;
            best = candidate;
        }
    }
    return best;
}

}  // namespace blindfit
