#pragma once

// What went wrong in each case, named as an analyst would name it.

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "blindfit/blindfit.hpp"
#include "check/result.hpp"

namespace blindfit {

enum class DeviationKind : std::uint8_t {
    // From an alignment.
    skipped,
    extra,
    repeated,
    out_of_order,
    stopped_early,
    // From the names alone.
    not_in_model,
    // From token replay.
    not_allowed,
    end_not_reached,
    missing_tokens,
    work_left,
    // From tracking.
    ahead,
    out_of_place,
    // Where the disclosure level tells no more.
    unexplained,
};

/// "skipped", "out of order", as in docs/results.md.
[[nodiscard]] std::string_view kind_name(DeviationKind kind);

/// One deviation, which all cases of a variant share.
struct Finding {
    DeviationKind kind = DeviationKind::unexplained;
    std::optional<std::size_t> position;  ///< From 1. What did not happen has that of the event that it should precede.
    std::optional<std::string> activity;  ///< By the log's own name.
    std::string detail;
    std::size_t cause = 0;  ///< In Diagnosis::causes.
    /// Of skipped steps in a row, which people read as one finding: the first sums them up, and the others are empty.
    std::optional<std::string> stretch;
};

struct NamedMove {
    AlignedMove::Kind kind = AlignedMove::Kind::both;
    std::string_view activity;               ///< By the model's name. It points into the result.
    std::string name;                        ///< By the log's own name, with those of any alternatives.
    std::optional<DeviationKind> deviation;  ///< What the move is part of.
};

struct VariantDiagnosis {
    std::vector<Finding> findings;  ///< In the order of the trace. There is at least one if the variant does not fit.
    std::vector<NamedMove> moves;
    bool is_retold = false;  ///< The moves are not the result's alignment, but a plainer one that may cost more.
};

/// Deviations of one kind and one activity.
struct Cause {
    DeviationKind kind = DeviationKind::unexplained;
    std::optional<std::string> activity;
    std::size_t cases = 0;
    std::size_t deviations = 0;
};

struct Diagnosis {
    std::vector<VariantDiagnosis> variants;
    std::vector<Cause> causes;  ///< The one with the most cases first.
    std::size_t unfit_cases = 0;
};

/// In tables each skipped step is a cause. For people, those that are always skipped together are one.
enum class Stretches : std::uint8_t { by_step, whole };

/// It uses the result alone, so it asks nothing more of the model owner.
[[nodiscard]] Diagnosis diagnose(const CheckResult& result, Stretches stretches = Stretches::by_step);

/// How often the moves that name the cases have an activity, or a choice, in each part.
struct ActivityMoves {
    std::string activity;
    std::size_t matched = 0;
    std::size_t skipped = 0;
    std::size_t extra = 0;
    std::size_t not_reached = 0;  ///< On the way to finish of a case that stopped early.
};

/// The one that is most often skipped or extra first. Empty without alignments.
[[nodiscard]] std::vector<ActivityMoves> moves_by_activity(const CheckResult& result, const Diagnosis& diagnosis);

/// "Skipped: Pay", "Did not reach the end".
[[nodiscard]] std::string cause_text(const Cause& cause);

/// The log's own name for an activity. Several that a map joined are parted by " / ".
[[nodiscard]] std::string own_name(const CheckResult& result, std::string_view activity);

/// By the log's own names.
[[nodiscard]] std::vector<std::string> next_activities(const CheckResult& result, const VariantResult& variant);

/// Advice on what to do if many of the cases that do not fit look merely open; else empty.
[[nodiscard]] Message hint_at_open_cases(const CheckResult& result, const Diagnosis& diagnosis);

/// The time of the event at a finding's position, or of the last event if the position is past it.
[[nodiscard]] std::optional<std::string> time_of(const Finding& finding, const Case& each);

/// The rows of the table of deviations, in log order.
void for_each_deviation(const CheckResult& result, const std::function<void(Deviation)>& take);

}  // namespace blindfit
