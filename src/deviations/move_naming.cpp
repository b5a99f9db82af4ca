#include "deviations/move_naming.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <map>

namespace blindfit {
namespace {

using MoveKind = AlignedMove::Kind;

/// One alignment, with what the naming of each move has to know of the others.
class Moves {
public:
    Moves(const CheckResult& result, const Trace& trace, const std::vector<NamedMove>& moves)
        : result_(result), trace_(trace), moves_(moves), partners_(moves_.size()) {
        std::map<std::string_view, std::vector<std::size_t>> unpaired;
        std::size_t events = 0;
        for (std::size_t at = 0; at < moves_.size(); ++at) {
            positions_.push_back(events + 1);
            if (kind(at) != MoveKind::model) {
                first_event_.try_emplace(activity(at), ++events);
            }
            if (kind(at) == MoveKind::both) {
                first_match_.try_emplace(activity(at), events);
                last_match_ = at;
            } else if (auto& open = unpaired[activity(at)]; open.empty() || kind(open.back()) == kind(at)) {
                open.push_back(at);
            } else {
                partners_[at] = open.back();
                partners_[open.back()] = at;
                open.pop_back();
            }
        }
    }

    [[nodiscard]] std::size_t size() const { return moves_.size(); }
    [[nodiscard]] MoveKind kind(std::size_t at) const { return moves_[at].kind; }
    [[nodiscard]] std::string_view activity(std::size_t at) const { return moves_[at].activity; }
    [[nodiscard]] std::optional<std::size_t> last_match() const { return last_match_; }

    /// Whether the activity is missing in one place and extra in another, of which this move is one.
    [[nodiscard]] bool is_paired(std::size_t at) const { return partners_[at].has_value(); }
    [[nodiscard]] bool follows_last_match(std::size_t at) const { return !last_match_ || at > *last_match_; }

    [[nodiscard]] Finding finding(std::size_t at, DeviationKind named, std::string detail = "") const {
        return {named, positions_[at], moves_[at].name, std::move(detail)};
    }

    /// A log move of an activity that the model has.
    [[nodiscard]] Finding surplus(std::size_t at) const {
        if (const auto& partner = partners_[at]) {
            const std::size_t due = positions_[*partner];
            return finding(
                at, DeviationKind::out_of_order,
                *partner < at ? "belonged before " + event_text(due) : "belonged after " + event_text(due - 1));
        }
        if (const std::size_t first = first_event_.at(activity(at)); first < positions_[at]) {
            return finding(at, DeviationKind::repeated, fmt::format("already done as event {}", first));
        }
        if (const auto match = first_match_.find(activity(at)); match != first_match_.end()) {
            return finding(at, DeviationKind::repeated, fmt::format("done again as event {}", match->second));
        }
        return finding(at, DeviationKind::extra);
    }

    [[nodiscard]] Finding skip(std::size_t at) const {
        return finding(at, DeviationKind::skipped,
                       positions_[at] <= trace_.size() ? "was due before " + event_text(positions_[at])
                                                       : "was still due when the case ended");
    }

private:
    [[nodiscard]] std::string event_text(std::size_t position) const {
        return fmt::format("event {} ({})", position,
                           own_name(result_, result_.activities[index_of(trace_.at(position - 1))]));
    }

    const CheckResult& result_;
    const Trace& trace_;
    const std::vector<NamedMove>& moves_;
    std::vector<std::optional<std::size_t>> partners_;
    std::vector<std::size_t> positions_;  ///< From 1: of each move's event, or of the next event.
    std::map<std::string_view, std::size_t> first_event_;
    std::map<std::string_view, std::size_t> first_match_;
    std::optional<std::size_t> last_match_;
};

/// Of a skipped choice, the step that the case has out of order stands for it.
std::vector<NamedMove> named_moves(const CheckResult& result, const std::vector<AlignedMove>& moves) {
    std::multiset<std::string_view> surplus;
    for (const AlignedMove& move : moves) {
        if (move.kind == MoveKind::log) {
            surplus.insert(result.activity_of(move));
        }
    }
    std::vector<NamedMove> named;
    for (const AlignedMove& move : moves) {
        std::vector<std::string_view> choice{result.activity_of(move)};
        std::ranges::transform(move.alternatives, std::back_inserter(choice),
                               [&](std::uint32_t other) -> std::string_view { return result.model_activities[other]; });
        const auto is_surplus = [&](std::string_view step) { return !surplus.extract(step).empty(); };
        if (const auto moved = move.kind == MoveKind::model ? std::ranges::find_if(choice, is_surplus) : choice.end();
            moved != choice.end()) {
            choice = {*moved};
        }
        std::vector<std::string> names(choice.size());
        std::ranges::transform(choice, names.begin(), [&](std::string_view step) { return own_name(result, step); });
        named.push_back({move.kind, choice.front(), fmt::to_string(fmt::join(names, " or "))});
    }
    return named;
}

}  // namespace

VariantDiagnosis name_moves(const CheckResult& result, const VariantResult& variant,
                            const std::set<std::string>& unknown) {
    const auto stops_early = [](const SavedFinding& saved) {
        return saved.kind == kind_name(DeviationKind::stopped_early);
    };
    const Reading reading = variant.reading.value_or(
        Reading{variant.alignment.value(), std::ranges::none_of(variant.saved_findings, stops_early)});
    VariantDiagnosis diagnosis{.moves = named_moves(result, reading.moves),
                               .is_retold = !std::ranges::equal(reading.moves, *variant.alignment, {},
                                                                &AlignedMove::kind, &AlignedMove::kind)};
    const Moves moves(result, variant.trace, diagnosis.moves);
    // The steps that are missing from a case with a proper ending belong to a branch that ran beside that ending.
    const bool ends_properly = variant.ongoing || reading.ends_properly;
    const std::optional<std::size_t> last = moves.last_match();

    std::vector<std::string> undone;
    for (std::size_t at = 0; at < moves.size(); ++at) {
        if (moves.kind(at) == MoveKind::both) {
            continue;
        }
        if (moves.kind(at) == MoveKind::log) {
            diagnosis.findings.push_back(unknown.contains(std::string(moves.activity(at)))
                                             ? moves.finding(at, DeviationKind::not_in_model)
                                             : moves.surplus(at));
            diagnosis.moves[at].deviation = diagnosis.findings.back().kind;
        } else if (moves.is_paired(at)) {
            diagnosis.moves[at].deviation = DeviationKind::out_of_order;
        } else if (moves.follows_last_match(at) && !ends_properly) {
            undone.push_back(diagnosis.moves[at].name);
            diagnosis.moves[at].deviation = DeviationKind::stopped_early;
        } else {
            diagnosis.findings.push_back(moves.skip(at));
            diagnosis.moves[at].deviation = DeviationKind::skipped;
        }
    }
    if (!undone.empty()) {
        diagnosis.findings.push_back({DeviationKind::stopped_early, variant.trace.size() + 1,
                                      last ? std::optional(diagnosis.moves[*last].name) : std::nullopt,
                                      fmt::format("one way to finish is {}", fmt::join(undone, ", "))});
    }
    return diagnosis;
}

}  // namespace blindfit
