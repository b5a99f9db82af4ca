#pragma once

// Parts of a JSON result that other documents share.

#include "deviations/deviations.hpp"
#include "json/writer.hpp"
#include "saved_result/saved_result.hpp"

namespace blindfit {

template <std::same_as<Message> Held>
[[nodiscard]] JsonText json_of(const Held& message) {
    return json_of(message.text);
}
[[nodiscard]] JsonText json_of(const Note& note);
[[nodiscard]] JsonText json_of(const Learnt& learnt);
[[nodiscard]] JsonText json_of(const UnknownActivity& activity);
[[nodiscard]] JsonText json_of(const ActivityMoves& moves);

/// Members, to which more may be added.
[[nodiscard]] JsonObject members_of(const Cause& cause);
[[nodiscard]] JsonObject members_of(const Order& order);

/// Adds the figures that JSON always names alike: `bytes_sent`, `bytes_received` and `rounds`.
JsonObject& add_traffic(JsonObject& object, const Traffic& traffic);

/// A result's document, still without its variants and cases.
[[nodiscard]] JsonObject result_overview(const SavedResult& saved, TextSink sink = {});

}  // namespace blindfit
