#include "log/labels/lifecycle.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "core/text.hpp"
#include "log/labels/near_match.hpp"
#include "log/missing_values.hpp"

namespace blindfit {

std::string standard_lifecycle(std::string_view word) {
    constexpr std::array<std::pair<std::string_view, std::string_view>, 20> spellings{
        {{"complete", "complete"},        {"completed", "complete"}, {"completion", "complete"},
         {"closedcompleted", "complete"}, {"start", "start"},        {"started", "start"},
         {"starting", "start"},           {"begin", "start"},        {"begun", "start"},
         {"openrunning", "start"},        {"scheduled", "schedule"}, {"assigned", "assign"},
         {"reassigned", "reassign"},      {"suspended", "suspend"},  {"resumed", "resume"},
         {"withdrawn", "withdraw"},       {"abort", "ate_abort"},    {"aborted", "ate_abort"},
         {"abortactivity", "ate_abort"},  {"abortcase", "pi_abort"}}};
    const std::string text = normalise_label(word);
    std::string key = fold_name(text);
    const auto is_spelt = [&](std::string_view missing) { return key.size() > 1 && fold_name(missing) == key; };
    if (is_missing_value(text) || text == "-" || std::ranges::any_of(missing_value_words, is_spelt)) {
        return "";
    }
    for (const std::string_view subject : {"activity", "task", "element"}) {
        key.erase(0, key.starts_with(subject) ? subject.size() : 0);
    }
    const auto known = std::ranges::find_if(spellings, [&](const auto& entry) { return entry.first == key; });
    return known != spellings.end() ? std::string(known->second) : ascii_lower(text);
}

bool is_end_word(std::string_view word) {
    return is_listed(word, "end ended finish finished done stop stopped");
}

bool is_opening_word(std::string_view word) {
    return is_listed(
        fold_name(word),
        "start schedule assign running inprogress active processing executing open opened pending queued ongoing");
}

bool is_closing_word(std::string_view word) {
    return is_end_word(word) || is_listed(word, "complete close closed success successful succeeded resolved ok");
}

}  // namespace blindfit
