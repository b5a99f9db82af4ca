#pragma once

// Each method's scorer, from `counters` on. It fills in one variant from outputs that are within their ranges, and the
// log's fitness from all variants.

#include <vector>

#include "check/result.hpp"
#include "check/scoring/scoring.hpp"

namespace blindfit {

void score_replay(const ModelDescription& model, const LaneOutputs& outputs, VariantResult& variant);
void total_replay(CheckResult& result);

void score_alignment(const ModelDescription& model, const Lane& lane, const LaneOutputs& outputs,
                     VariantResult& variant);
void total_alignments(CheckResult& result);
/// PM4Py's formula, but never below 0.
[[nodiscard]] double alignment_fitness(std::int64_t cost, std::int64_t worst);
[[nodiscard]] std::int64_t cost_of(const std::vector<AlignedMove>& moves);

void score_tracking(const ModelDescription& model, const Lane& lane, const LaneOutputs& outputs,
                    VariantResult& variant);

/// The first `count` bits of a set: of a tally, or of an output per step at this event.
[[nodiscard]] std::vector<std::uint32_t> read_bits(const std::vector<Output>& names, const LaneOutputs& outputs,
                                                   std::string_view name, std::size_t count, std::size_t event = 0);

/// Throws Error (invalid_message) unless it holds.
void require_possible(bool possible);

/// 0 if there is no such tally.
[[nodiscard]] std::int64_t tally_named(const std::vector<Output>& names, const LaneOutputs& outputs,
                                       std::string_view name);

}  // namespace blindfit
