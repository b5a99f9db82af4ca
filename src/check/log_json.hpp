#pragma once

// The parts of a log that both a result and an offline ticket store.

#include "json/reader.hpp"
#include "json/writer.hpp"
#include "log/event_log.hpp"

namespace blindfit {

/// ISO 8601, or null for no_time.
[[nodiscard]] JsonText json_of(const Instant& time);
[[nodiscard]] Instant read_time(const JsonField& field);

/// Takes null for none. Throws Error (invalid_file) unless there are none, or one for each event.
[[nodiscard]] std::vector<Instant> read_times(const JsonField& field, const Trace& trace);

[[nodiscard]] LogNames read_log_names(const JsonField& field);

[[nodiscard]] JsonText unchecked_json(const std::vector<UncheckedCase>& cases);
/// The member "unchecked_cases" of an object. Earlier releases wrote none.
[[nodiscard]] std::vector<UncheckedCase> read_unchecked(const JsonField& object);

}  // namespace blindfit
