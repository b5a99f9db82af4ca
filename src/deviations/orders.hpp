#pragma once

// Where each case stands, in a result of tracking.

#include "deviations/deviations.hpp"

namespace blindfit {

/// The most pressing first.
enum class OrderStatus : std::uint8_t { stalled, off_track, on_track, finished };

[[nodiscard]] inline Choices choices_of(OrderStatus /*unused*/) {
    return {"status", {"stalled", "off track", "on track", "finished"}};
}

[[nodiscard]] OrderStatus status_of(const CheckResult& result, const Case& each);

/// "ahead" or "out of place" for each deviating event.
[[nodiscard]] std::vector<std::string> deviating_kinds(const VariantResult& variant);

/// A row of the table of orders.
[[nodiscard]] Order order_of(const CheckResult& result, const Diagnosis& diagnosis, const Case& each);

/// What a reader must know to take the statuses rightly.
[[nodiscard]] std::vector<Message> status_remarks(const CheckResult& result);

}  // namespace blindfit
