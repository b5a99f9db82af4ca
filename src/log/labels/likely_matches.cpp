#include "log/labels/near_match.hpp"

#include <algorithm>
#include <map>

namespace blindfit {
namespace {

enum class Likeness : std::uint8_t { same_letters, same_words, one_slip, two_slips, more_words, none };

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
    if (const auto slips = typing_slips(left.letters, right.letters)) {
        return *slips == 1 && same_tags ? Likeness::one_slip : Likeness::two_slips;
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
