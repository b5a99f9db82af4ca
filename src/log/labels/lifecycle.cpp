#include "log/labels/lifecycle.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "core/text.hpp"
#include "log/labels/near_match.hpp"
#include "log/missing_values.hpp"

namespace blindfit {
namespace {

bool is_folded_missing_value(std::string_view key) {
    return key.size() > 1 &&
           std::ranges::any_of(missing_value_words, [&](std::string_view word) { return fold_name(word) == key; });
}

}  // namespace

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
    if (is_missing_value(text) || text == "-" || is_folded_missing_value(key)) {
        return "";
    }
    for (const std::string_view subject : {"activity", "task", "element"}) {
        key.erase(0, key.starts_with(subject) ? subject.size() : 0);
    }
    const auto known = std::ranges::find_if(spellings, [&](const auto& entry) { return entry.first == key; });
    return known != spellings.end() ? std::string(known->second) : ascii_lower(text);
}

bool is_end_word(std::string_view word) {
    constexpr std::array<std::string_view, 7> words{"end", "ended", "finish", "finished", "done", "stop", "stopped"};
    return std::ranges::find(words, word) != words.end();
}

bool is_opening_word(std::string_view word) {
    constexpr std::array<std::string_view, 13> words{"start",   "schedule",   "assign",    "running", "inprogress",
                                                     "active",  "processing", "executing", "open",    "opened",
                                                     "pending", "queued",     "ongoing"};
    return std::ranges::count(words, fold_name(word)) > 0;
}

bool is_closing_word(std::string_view word) {
    constexpr std::array<std::string_view, 8> words{"complete",   "close",     "closed",   "success",
                                                    "successful", "succeeded", "resolved", "ok"};
    return is_end_word(word) || std::ranges::count(words, word) > 0;
}

}  // namespace blindfit
