#include "log/labels/near_match.hpp"

#include <algorithm>
#include <map>

namespace blindfit {
namespace {

enum class Likeness : std::uint8_t { same_letters, same_words, one_slip, two_slips, more_words, none };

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

/// Without a suffix such as "+complete".
std::string_view without_lifecycle(std::string_view label) {
    const std::size_t mark = label.find_last_of("+-:");
    const bool has_suffix = mark != std::string_view::npos && is_lifecycle_word(fold_name(label.substr(mark + 1)));
    return has_suffix ? label.substr(0, mark) : label;
}

/// Without an English ending, so that "Packed", "Packing" and "Packs" are all "pack".
std::string stem_of(std::string word) {
    for (const std::string_view ending : {"ing", "ied", "ies", "ed", "es", "s", "e", "y"}) {
        if (word.size() >= ending.size() + 3 && word.ends_with(ending)) {
            word.resize(word.size() - ending.size());
            break;
        }
    }
    const bool ends_doubled = word.size() > 3 && word.back() >= 'a' && word.back() == word[word.size() - 2];
    return ends_doubled ? word.substr(0, word.size() - 1) : word;
}

struct Wording {
    explicit Wording(std::string_view label) : letters(fold_name(without_lifecycle(label))) {
        for (const std::string& word : words_of(without_lifecycle(label))) {
            if (!is_listed(word, "the an of")) {
                const bool is_tag = word.size() <= 2 || (word[0] >= '0' && word[0] <= '9');
                (is_tag ? tags : stems).push_back(is_tag ? word : stem_of(word));
            }
        }
        std::ranges::sort(stems);
    }

    std::string letters;
    std::vector<std::string> stems;
    std::vector<std::string> tags;  ///< Numbers and short words, which tell like activities apart.
};

Likeness likeness(const Wording& left, const Wording& right) {
    if (!left.letters.empty() && left.letters == right.letters) {
        return Likeness::same_letters;
    }
    if (left.tags != right.tags && !left.tags.empty() && !right.tags.empty()) {
        return Likeness::none;
    }
    const bool same_tags = left.tags == right.tags;
    if (same_tags && !left.stems.empty() && left.stems == right.stems) {
        return Likeness::same_words;
    }
    // One slip in four letters is allowed, and two at most.
    const std::size_t allowed = std::min<std::size_t>(std::min(left.letters.size(), right.letters.size()) / 4, 2);
    if (allowed > 0 && within_edits(left.letters, right.letters, allowed)) {
        return same_tags && within_edits(left.letters, right.letters, 1) ? Likeness::one_slip : Likeness::two_slips;
    }
    const bool nested =
        std::ranges::includes(left.stems, right.stems) || std::ranges::includes(right.stems, left.stems);
    return nested && !left.stems.empty() && !right.stems.empty() ? Likeness::more_words : Likeness::none;
}

}  // namespace

std::vector<std::string> likely_matches(const std::string& name, std::span<const std::string> in_model,
                                        std::span<const std::string> in_log) {
    constexpr std::size_t most = 3;
    if (name.size() > max_matched_bytes) {
        return {};
    }
    const Wording wanted(name);
    std::multimap<std::pair<Likeness, bool>, std::string> matches;  // Then by whether the lifecycle differs.
    for (const std::string& candidate : in_model) {
        const Likeness found =
            candidate.size() > max_matched_bytes ? Likeness::none : likeness(wanted, Wording(candidate));
        if (found <= Likeness::one_slip || (found != Likeness::none && std::ranges::count(in_log, candidate) == 0)) {
            matches.emplace(std::pair(found, fold_name(candidate) != fold_name(name)), candidate);
        }
    }
    std::vector<std::string> names;
    for (auto match = matches.begin(); match != matches.end() && names.size() < most; ++match) {
        names.push_back(match->second);
    }
    return names;
}

}  // namespace blindfit
