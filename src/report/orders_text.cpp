#include "report/orders_text.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "core/text.hpp"
#include "core/wording.hpp"
#include "deviations/orders.hpp"

namespace blindfit {
namespace {

constexpr std::size_t listed_orders = 30;

using OrderRow = std::array<std::string, 7>;

OrderRow row_of(const CheckResult& result, const Diagnosis& diagnosis, const Case& each) {
    const Order order = order_of(result, diagnosis, each);
    const std::vector<std::string> next = next_activities(result, result.variants[each.variant]);
    const std::string_view mark = order.best_guess ? "?" : "";
    std::string remark = shortened(order.first_deviation.value_or(""), 70);
    if (!next.empty()) {
        remark += fmt::format("{}next{}: {}", remark.empty() ? "" : "; ", mark,
                              shortened(fmt::to_string(fmt::join(next, " or ")), 50));
    }
    return {shortened(each.id, 24),
            order.status,
            shortened(order.last_activity.value_or(""), 28),
            order.last_time.value_or("").substr(0, std::size("2025-12-31") - 1),
            order.idle_days ? format_count(*order.idle_days) : "",
            order.steps_left ? fmt::format("{}{}", *order.steps_left, mark) : "",
            remark};
}

std::string table_text(const std::vector<OrderRow>& rows) {
    std::array<std::size_t, std::tuple_size_v<OrderRow>> widths{};
    for (const OrderRow& row : rows) {
        std::ranges::transform(row, widths, widths.begin(),
                               [](const std::string& cell, std::size_t width) { return std::max(cell.size(), width); });
    }
    std::string text;
    for (const OrderRow& row : rows) {
        text +=
            fmt::format("  {:<{}}  {:<{}}  {:<{}}  {:<{}}  {:>{}}  {:>{}}  {}", row[0], widths[0], row[1], widths[1],
                        row[2], widths[2], row[3], widths[3], row[4], widths[4], row[5], widths[5], row[6]);
        text.erase(text.find_last_not_of(' ') + 1) += '\n';
    }
    return text;
}

}  // namespace

Message orders_text(const CheckResult& result, const Diagnosis& diagnosis, Spelling spelling) {
    std::vector<std::tuple<OrderStatus, Instant, const Case*>> sorted;
    std::array<std::size_t, 4> counts{};
    for (const Case& each : result.cases) {
        ++counts.at(
            static_cast<std::size_t>(std::get<0>(sorted.emplace_back(status_of(result, each), each.end, &each))));
    }
    std::ranges::sort(sorted);
    const bool has_steps = result.disclosure != Disclosure::verdict;
    std::vector<OrderRow> rows{{"order", "status", "last step", "on", "idle days", has_steps ? "steps left" : "",
                                !has_steps                                ? ""
                                : result.disclosure == Disclosure::events ? "what first went wrong, and what comes next"
                                                                          : "what first went wrong"}};
    for (std::size_t at = 0; at < std::min(sorted.size(), listed_orders); ++at) {
        rows.push_back(row_of(result, diagnosis, *std::get<2>(sorted[at])));
    }
    std::vector<std::string> parts;
    for (std::size_t status = counts.size(); status-- > 0;) {
        if (counts.at(status) > 0) {
            parts.push_back(
                fmt::format("{} {}", format_count(counts.at(status)), name_of(static_cast<OrderStatus>(status))));
        }
    }
    Message text =
        fmt::format("{}: {}\n\n{}", counted(sorted.size(), "order"), fmt::join(parts, ", "), table_text(rows));
    if (sorted.size() > listed_orders) {
        const Message way = compose("; {} FILE.html and {} show all", option::report, option::format.with("csv"));
        text += compose("  and {} more{}\n", format_count(sorted.size() - listed_orders),
                        spelling == Spelling::command ? way : "");
    }
    if (has_steps && diagnosis.unfit_cases > 0) {
        text += "  ? marks a best guess: after a deviation, nobody can be sure where an order is.\n";
    }
    for (const Message& remark : status_remarks(result)) {
        text += "  " + remark + "\n";
    }
    return text;
}

}  // namespace blindfit
