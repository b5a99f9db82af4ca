#include <algorithm>
#include <map>

#include "deviations/deviations.hpp"

namespace blindfit {

std::vector<ActivityMoves> moves_by_activity(const CheckResult& result, const Diagnosis& diagnosis) {
    std::map<std::string_view, ActivityMoves> by_name;
    for (std::size_t variant = 0; variant < result.variants.size(); ++variant) {
        for (const NamedMove& move : diagnosis.variants[variant].moves) {
            ActivityMoves& own = by_name.try_emplace(move.name, ActivityMoves{move.name}).first->second;
            std::size_t& count = move.kind == AlignedMove::Kind::both             ? own.matched
                                 : move.kind == AlignedMove::Kind::log            ? own.extra
                                 : move.deviation == DeviationKind::stopped_early ? own.not_reached
                                                                                  : own.skipped;
            count += result.variants[variant].cases;
        }
    }
    std::vector<ActivityMoves> rows(by_name.size());
    std::ranges::transform(by_name, rows.begin(), [](auto& each) { return std::move(each.second); });
    std::ranges::stable_sort(rows, std::greater(), [](const ActivityMoves& row) { return row.skipped + row.extra; });
    return rows;
}

}  // namespace blindfit
