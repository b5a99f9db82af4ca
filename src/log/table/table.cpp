#include "log/table/table.hpp"

#include <fmt/format.h>

#include "core/text.hpp"
#include "core/wording.hpp"

namespace blindfit {

std::string RowTally::text(const TableHead& head) const {
    return fmt::format("{}, first on {} {}", counted(count, "row"), head.place, first_line);
}

std::string column_name(const TableHead& head, std::size_t column) {
    return fmt::format("column {} ({})", column + 1, quote(head.headers[column]));
}

}  // namespace blindfit
