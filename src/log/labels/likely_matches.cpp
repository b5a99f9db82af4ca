#include "log/labels/likely_matches.hpp"

#include <algorithm>
#include <array>

#include "log/labels/near_match.hpp"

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

/// Spaces, punctuation, a capital after a small letter, and the edge of a number all part words.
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

struct Wording {
    explicit Wording(std::string_view label) : letters(fold_name(without_lifecycle(label))) {
        constexpr std::array<std::string_view, 3> fillers{"the", "an", "of"};
        for (const std::string& word : words_of(without_lifecycle(label))) {
            if (std::ranges::count(fillers, word) == 0) {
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
    const Wording wanted(name);
    struct Match {
        Likeness likeness;
        bool differs_in_lifecycle;
        std::string name;
    };
    std::vector<Match> matches;
    for (const std::string& candidate : in_model) {
        const Likeness found = likeness(wanted, Wording(candidate));
        if (found <= Likeness::one_slip || (found != Likeness::none && std::ranges::count(in_log, candidate) == 0)) {
            matches.push_back({found, fold_name(candidate) != fold_name(name), candidate});
        }
    }
    std::ranges::stable_sort(matches, {},
                             [](const Match& match) { return std::pair(match.likeness, match.differs_in_lifecycle); });
    std::vector<std::string> names(std::min(matches.size(), most));
    std::ranges::transform(std::span(matches).first(names.size()), names.begin(), &Match::name);
    return names;
}

}  // namespace blindfit
