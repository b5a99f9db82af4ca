#pragma once

#include <map>
#include <optional>
#include <vector>

#include "check/open_cases.hpp"
#include "check/result.hpp"
#include "description/description.hpp"

namespace blindfit {

/// Why the outcomes of an earlier check do not hold for one with this evidence, if they do not.
[[nodiscard]] std::optional<Message> why_not_reusable(const CheckResult& earlier, const Evidence& now);

/// Finds the variants of a log in an earlier result. It goes by the log's own traces and by whether they are ongoing,
/// and by no outcome and none of the model's names: the model owner sees how much is left to check.
class Reuse {
public:
    /// The result must outlive this.
    Reuse(const CheckResult& earlier, const OpenCases& open);

    [[nodiscard]] bool holds(std::uint32_t variant) const { return places_.contains(variant); }

    /// Fills in a variant that is held, whose trace, cases, `ongoing` and `unknown_events` are set.
    /// Throws Error (invalid_file) if the earlier outcome cannot be this model's.
    void fill_in(std::uint32_t variant, const ModelDescription& model, VariantResult& outcome) const;

    /// Adds an attribute that says of each case what is new about it.
    void mark_cases(CheckResult& result) const;

private:
    const CheckResult& earlier_;
    std::vector<Trace> traces_;                    ///< Those of the earlier variants, over the log's activities.
    std::map<std::uint32_t, std::size_t> places_;  ///< Of the log's variants among the earlier ones.
};

}  // namespace blindfit
