#include "log/table/read_tables.hpp"

#include <algorithm>
#include <deque>

#include "log/messages.hpp"
#include "log/table/table_reader.hpp"

namespace blindfit {
namespace {

/// Events with dates cannot be sorted among events without.
void require_one_kind_of_order(const std::deque<TableReader>& readers) {
    const auto kind = [](const TableReader& reader) {
        const OrderRules rules = reader.order_rules();
        return rules.dated ? "is ordered by dates" : rules.by_time ? "is ordered by plain numbers" : "has no times";
    };
    for (const TableReader& reader : readers) {
        if (std::string_view(kind(reader)) != kind(readers[0])) {
            refuse_log(reader.head().name, 0,
                       std::string("this table ") + kind(reader) + ", but " + printable(readers[0].head().name) + ' ' +
                           kind(readers[0]) + "; give all files of a log the same time column");
        }
    }
}

}  // namespace

void read_tables(std::span<const std::unique_ptr<Table>> tables, const LogOptions& options, LogBuilder& builder) {
    std::deque<TableReader> readers;
    for (const auto& table : tables) {
        readers.emplace_back(*table, options);
    }
    require_one_kind_of_order(readers);
    DateReading dates;
    const auto first = std::ranges::find_if(readers, &TableReader::needs_date_order);
    if (first != readers.end()) {
        const TimeRows all_times = [&](const TimeVisitor& visit) {
            for (TableReader& reader : readers) {
                if (reader.needs_date_order() && !reader.visit_times_and_starts(visit)) {
                    return;
                }
            }
        };
        dates = settle_date_order(all_times, first->head().name, first->time_header(), options.from || options.to);
    }
    for (TableReader& reader : readers) {
        reader.read(dates, builder);
    }
}

}  // namespace blindfit
