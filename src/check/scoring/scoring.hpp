#pragma once

#include <optional>
#include <string>

#include "check/result.hpp"
#include "description/description.hpp"

namespace blindfit {

/// Fills in what a lane's outputs say of its variant, whose `ongoing` and `unknown_events` are already set.
/// Throws Error (invalid_message) if no check could have given them.
void score_variant(const ModelDescription& model, const Lane& lane, const LaneOutputs& outputs, VariantResult& variant);

/// Of a variant with counters. An unknown event counts as one token that is missing and consumed, and one that is
/// produced and remains, except in the paper's counting.
[[nodiscard]] std::optional<double> replay_fitness(const VariantResult& variant, Counting counting,
                                                   bool scores_unknown_events = true);

/// Fills in the figures for the whole log from its variants.
void score_log(CheckResult& result);

/// Scores a stored result again, and names the first figure that does not follow from the others.
[[nodiscard]] std::optional<std::string> find_contradiction(const CheckResult& stored);

}  // namespace blindfit
