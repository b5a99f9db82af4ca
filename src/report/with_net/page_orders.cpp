// Orders that differ only in their times share one "standing", so that its words are in the page once.
#include "report/with_net/page_orders.hpp"

#include <map>

#include "core/option.hpp"
#include "deviations/orders.hpp"

namespace blindfit {
JsonText page_orders(const CheckResult& result, const Diagnosis& diagnosis, Spelling spelling) {
    std::map<std::string, std::size_t> numbers;
    std::vector<JsonText> standings;
    const JsonText rows = json_array(result.cases, [&](const Case& each) {
        const Order order = order_of(result, diagnosis, each);
        JsonText standing =
            json_of(std::vector{json_of(order.status), json_of(order.last_activity), json_of(order.steps_left),
                                json_of(order.first_deviation), json_of(order.best_guess)});
        const auto [entry, is_new] = numbers.try_emplace(standing.text, standings.size());
        if (is_new) {
            standings.push_back(std::move(standing));
        }
        return std::vector{json_of(entry->second), json_of(order.last_time), json_of(order.idle_days)};
    });
    std::vector<std::string> remarks;
    for (const Message& remark : status_remarks(result)) {
        remarks.push_back(spell(remark, spelling));
    }
    return JsonObject()
        .add("statuses", choices_of(OrderStatus()).names)
        .add("remarks", remarks)
        .add("standings", standings)
        .add("rows", rows)
        .finish();
}

}  // namespace blindfit
