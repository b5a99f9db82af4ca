#pragma once

// Each method's scorer, from `counters` on. It fills in one variant from outputs that are within their ranges, and the
// log's fitness from all variants.

#include <span>
#include <vector>

#include "check/result.hpp"
#include "check/scoring/scoring.hpp"

namespace blindfit {

void score_replay(const ModelDescription& model, const LaneOutputs& outputs, VariantResult& variant);
void total_replay(CheckResult& result);
[[nodiscard]] std::optional<double> replay_fitness(const TokenCounts& counts, bool ongoing, Counting counting);

void score_alignment(const ModelDescription& model, const Lane& lane, const LaneOutputs& outputs,
                     VariantResult& variant);
void total_alignments(CheckResult& result);
/// PM4Py's formula. An alignment that is not optimal can cost more than matching nothing.
[[nodiscard]] double alignment_fitness(std::int64_t cost, std::int64_t worst);
[[nodiscard]] std::int64_t cost_of(const std::vector<AlignedMove>& moves);

void score_tracking(const ModelDescription& model, const Lane& lane, const LaneOutputs& outputs,
                    VariantResult& variant);

[[nodiscard]] std::vector<std::uint32_t> read_next_activities(const ModelDescription& model,
                                                              const LaneOutputs& outputs);

/// Throws Error (invalid_message) unless it holds.
void require_possible(bool possible);

/// 0 if there is no such tally.
[[nodiscard]] std::int64_t tally_named(const std::vector<Output>& names, const LaneOutputs& outputs,
                                       std::string_view name);

/// The cheapest alignment of a trace with one given run, which is a list of the model's activities. `inputs` has the
/// model's activity for each event, or no_event. Nothing if the two are too long to compare.
///
/// Past a gap that is wider than the beam, the encrypted passes may match nothing more. The run that they give is still
/// a true one, and the log owner can pair it with the trace in the clear.
[[nodiscard]] std::optional<std::vector<AlignedMove>> rematch(const Trace& trace, std::span<const std::int32_t> inputs,
                                                              std::span<const std::int32_t> run);

}  // namespace blindfit
