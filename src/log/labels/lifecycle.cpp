#include "log/labels/label_rules.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "core/text.hpp"
#include "log/labels/near_match.hpp"

namespace blindfit {

std::string standard_lifecycle(std::string_view word) {
    constexpr std::array<std::pair<std::string_view, std::string_view>, 10> spellings{
        {{"complete completed completion closedcompleted", "complete"},
         {"start started starting begin begun openrunning activated", "start"},
         {"scheduled", "schedule"},
         {"assigned", "assign"},
         {"reassigned", "reassign"},
         {"suspended", "suspend"},
         {"resumed", "resume"},
         {"withdrawn", "withdraw"},
         {"abortcase", "pi_abort"},
         {"abort aborted abortactivity cancel canceled cancelled terminated", "ate_abort"}}};
    const std::string text = normalise_label(word);
    std::string key = fold_name(text);
    const auto is_spelt = [&](std::string_view missing) { return key.size() > 1 && fold_name(missing) == key; };
    if (is_missing_value(text) || text == "-" || std::ranges::any_of(missing_value_words, is_spelt)) {
        return "";
    }
    for (const std::string_view subject : {"activity", "task", "element"}) {
        key.erase(0, key.starts_with(subject) ? subject.size() : 0);
    }
    const auto known = std::ranges::find_if(spellings, [&](const auto& entry) { return is_listed(key, entry.first); });
    return known != spellings.end() ? std::string(known->second) : ascii_lower(text);
}

bool is_opening_word(std::string_view word) {
    return is_listed(
        fold_name(word),
        "start schedule assign running inprogress active processing executing open opened pending queued ongoing");
}

bool is_closing_word(std::string_view word) {
    return is_listed(
        word,
        "complete end ended finish finished done stop stopped close closed success successful succeeded resolved ok");
}

}  // namespace blindfit
