#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "blindfit/blindfit.hpp"
#include "check/result.hpp"
#include "core/files.hpp"
#include "model/petri_net.hpp"

namespace blindfit {

/// A net, with the tokens that were missing and remaining in each of its places, summed over all cases.
struct NetFigures {
    PetriNet net;
    int token_cap = 1;
    std::vector<std::int64_t> missing;
    std::vector<std::int64_t> remaining;
};

/// All that a JSON result holds, and all that a report needs.
struct SavedResult {
    CheckResult result;
    std::optional<NetFigures> net;  ///< Only where one person held both inputs.
    std::size_t net_notes = 0;      ///< How many of the first notes are about that net.
};

inline constexpr std::string_view result_kind = "blindfit-result";
/// Version 2 holds alignments, and version 3 tracking. A result states the lowest version that can hold it.
inline constexpr int newest_result_version = 3;

/// The JSON of docs/results.md.
void write_result_json(const SavedResult& saved, const TextSink& sink);
[[nodiscard]] std::string result_json(const SavedResult& saved);

/// Leaves out the net, the notes on it, and the options by which it was read, since all can name its parts.
/// Its fingerprint goes too, since that can confirm a guessed net. Only a server's stays, which is salted.
[[nodiscard]] SavedResult without_net(SavedResult saved);

/// Reads what result_json wrote, checking every type, range and reference. Fields that it does not know are skipped.
/// Throws Error (invalid_file), whose text starts with `name`.
[[nodiscard]] SavedResult parse_result(std::string_view json_text, const std::string& name);
/// The same for a file of any size, or standard input for "-".
[[nodiscard]] SavedResult read_result(const File& file);

/// Replays a result's variants in the clear, with its counting, to see where tokens were missing and remained.
[[nodiscard]] NetFigures net_figures(const PetriNet& net, int token_cap, const CheckResult& result);

}  // namespace blindfit
