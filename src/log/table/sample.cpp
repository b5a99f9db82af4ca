#include "log/table/sample.hpp"

#include <map>
#include <set>

#include "log/messages.hpp"

namespace blindfit {

std::size_t Sample::cases_with(const std::function<bool(const Row&, const Row&)>& passes) const {
    std::map<std::string_view, const Row*> last;
    std::set<std::string_view> found;
    for (const Row& row : head_.sample) {
        const Row*& before = last[row[layout_.case_id]];
        if (before != nullptr && passes(*before, row)) {
            found.insert(row[layout_.case_id]);
        }
        before = &row;
    }
    return found.size();
}

std::size_t Sample::cases_varying_in(std::size_t column) const {
    return cases_with([&](const Row& one, const Row& next) {
        return one[column] != next[column] && !is_missing_time(one[column]) && !is_missing_time(next[column]);
    });
}

std::string Sample::names_of(const Positions& columns) const {
    std::vector<std::string> names(columns.size());
    std::ranges::transform(columns, names.begin(), [&](std::size_t column) { return head_.headers[column]; });
    return quote_some(names, choices_listed);
}

}  // namespace blindfit
