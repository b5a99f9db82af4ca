#pragma once

#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "deviations/deviations.hpp"

namespace blindfit {

/// The runs of the model that a result shows: the model's side of each finished case's alignment.
class KnownRuns {
public:
    /// The result must outlive this.
    explicit KnownRuns(const CheckResult& result);

    [[nodiscard]] bool can_end_with(std::string_view activity) const { return endings_.contains(activity); }

    /// The cheapest alignment is not always the plainest. This gives moves that are one deviation from a known run, if
    /// `cheapest` would otherwise blame an allowed step, or make two deviations of one.
    [[nodiscard]] std::optional<std::vector<NamedMove>> plainer_than(const std::vector<NamedMove>& cheapest) const;

private:
    using Run = std::vector<std::string_view>;

    /// A shortest known run that starts with these steps, or null.
    [[nodiscard]] const Run* completion_of(const Run& start) const;
    [[nodiscard]] std::optional<std::vector<NamedMove>> as_early_stop(const Run& trace) const;
    [[nodiscard]] std::optional<std::vector<NamedMove>> as_repeat(const Run& trace) const;
    [[nodiscard]] std::optional<std::vector<NamedMove>> as_misplaced(const Run& trace, std::ptrdiff_t event) const;

    std::set<Run> runs_;
    std::set<std::string_view> endings_;
};

/// Names the log moves and model moves of a result's alignments, by the rules in docs/results.md.
class MoveNaming {
public:
    /// `unknown` holds the activities that the model lacks. Both must outlive this.
    MoveNaming(const CheckResult& result, const std::set<std::string>& unknown);

    /// The variant must have an alignment.
    [[nodiscard]] VariantDiagnosis diagnose(const VariantResult& variant) const;

private:
    const CheckResult& result_;
    const std::set<std::string>& unknown_;
    KnownRuns runs_;
};

}  // namespace blindfit
