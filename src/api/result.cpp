#include "blindfit/blindfit.hpp"
#include "deviations/orders.hpp"
#include "options/spelling.hpp"
#include "report/report.hpp"

namespace blindfit {

namespace {

std::vector<Move> moves_of(const CheckResult& result, const std::vector<AlignedMove>& alignment) {
    std::vector<Move> moves;
    for (const AlignedMove& move : alignment) {
        const std::optional name = result.activity_of(move);
        moves.push_back({move.kind == AlignedMove::Kind::model ? std::nullopt : name,
                         move.kind == AlignedMove::Kind::log ? std::nullopt : name});
    }
    return moves;
}

}  // namespace

Result Result::from_json(const File& file) {
    return Result(std::make_shared<const SavedResult>(read_result(file)));
}

std::optional<double> Result::log_fitness() const {
    return saved_->result.log_fitness;
}

std::optional<double> Result::average_trace_fitness() const {
    return saved_->result.average_trace_fitness;
}

double Result::percentage_of_fitting_traces() const {
    return saved_->result.percentage_of_fitting_traces;
}

std::vector<CaseResult> Result::cases() const {
    std::vector<CaseResult> cases;
    const bool tracks = saved_->result.method == Method::track;
    const Diagnosis diagnosis = tracks ? diagnose(saved_->result) : Diagnosis();
    cases.reserve(saved_->result.cases.size());
    for (const Case& each : saved_->result.cases) {
        const VariantResult& variant = saved_->result.variants[each.variant];
        const auto counter = [&](std::int64_t TokenCounts::*member) {
            return variant.counts ? std::optional((*variant.counts).*member) : std::nullopt;
        };
        cases.push_back({each.id, variant.is_fit, variant.fitness, counter(&TokenCounts::produced),
                         counter(&TokenCounts::consumed), counter(&TokenCounts::missing),
                         counter(&TokenCounts::remaining), variant.unknown_events, variant.deviating_events,
                         each.attributes});
        if (tracks) {
            cases.back().order = order_of(saved_->result, diagnosis, each);
            cases.back().deviating_kinds = deviating_kinds(variant);
        }
        if (variant.aligned) {
            cases.back().cost = variant.aligned->cost;
            cases.back().optimal = variant.aligned->optimal();
        }
        if (variant.alignment) {
            cases.back().alignment = moves_of(saved_->result, *variant.alignment);
        }
        if (variant.next_activities) {
            cases.back().next_activities = next_activities(saved_->result, variant);
        }
    }
    return cases;
}

std::vector<Deviation> Result::deviations() const {
    std::vector<Deviation> rows;
    for_each_deviation(saved_->result, [&](Deviation row) { rows.push_back(std::move(row)); });
    return rows;
}

std::vector<std::string> Result::warnings() const {
    Notes notes = saved_->result.notes;
    if (!saved_->result.unknown_activities.empty()) {
        notes.push_back(warning(unknown_activities_text(saved_->result.unknown_activities)));
    }
    return warnings_among(notes, Spelling::cpp);
}

Result Result::without_net() const {
    // It holds the original too, and so the checkpoints.
    const auto both = std::make_shared<const std::pair<Result, SavedResult>>(*this, blindfit::without_net(*saved_));
    return Result({both, &both->second});
}

std::string Result::format(ResultFormat format) const {
    return format_result(*saved_, format);
}

}  // namespace blindfit
