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
    if (is_missing_value(text) || text == "-" || key == "na" || key == "nan" || key == "none" || key == "null") {
        return "";
    }
    for (const std::string_view subject : {"activity", "task", "element"}) {
        key.erase(0, key.starts_with(subject) ? subject.size() : 0);
    }
    const auto* known = std::ranges::find_if(spellings, [&](const auto& entry) { return entry.first == key; });
    return known != spellings.end() ? std::string(known->second) : ascii_lower(text);
}

bool is_end_word(std::string_view word) {
    constexpr std::array<std::string_view, 7> words{"end", "ended", "finish", "finished", "done", "stop", "stopped"};
    return std::ranges::find(words, word) != words.end();
}

}  // namespace blindfit
