#include "log/messages.hpp"

#include <fmt/ranges.h>

#include "core/text.hpp"
#include "input/origin.hpp"
#include "log/labels/near_match.hpp"

namespace blindfit {

void refuse_log(std::string_view file, std::size_t line, const Message& problem, ErrorCode code) {
    Origin{std::string(file)}.refuse(line, problem, code);
}

std::string suggestion(std::string_view name, std::span<const std::string> candidates) {
    std::vector<std::string> matches = likely_matches(std::string(name), candidates, {});
    std::erase(matches, name);
    return matches.empty() ? "" : fmt::format(" (did you mean {}?)", quote(matches[0]));
}

std::string list_files(std::span<const std::string> names) {
    const std::size_t shown = std::min<std::size_t>(names.size(), 5);
    return fmt::format("{}{}", fmt::join(names.first(shown), ", "),
                       shown < names.size() ? fmt::format(" and {} more", names.size() - shown) : "");
}

}  // namespace blindfit
