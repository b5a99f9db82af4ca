#include "log/table/sample.hpp"

#include "log/messages.hpp"

namespace blindfit {

std::string Sample::names_of(const Positions& columns) const {
    std::vector<std::string> names;
    names.reserve(columns.size());
    for (const std::size_t column : columns) {
        names.push_back(head_.headers[column]);
    }
    return quote_some(names, choices_listed);
}

}  // namespace blindfit
