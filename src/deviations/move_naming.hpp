#pragma once

#include <set>
#include <string>

#include "deviations/known_runs.hpp"

namespace blindfit {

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
