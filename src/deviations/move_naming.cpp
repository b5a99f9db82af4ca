#include "deviations/move_naming.hpp"

#include <fmt/ranges.h>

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
        return {named, positions_[at], own_name(result_, activity(at)), std::move(detail)};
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

}  // namespace

MoveNaming::MoveNaming(const CheckResult& result, const std::set<std::string>& unknown)
    : result_(result), unknown_(unknown), runs_(result) {}

VariantDiagnosis MoveNaming::diagnose(const VariantResult& variant) const {
    VariantDiagnosis diagnosis;
    for (const AlignedMove& move : variant.alignment.value()) {
        diagnosis.moves.push_back({move.kind, result_.activity_of(move)});
    }
    if (auto plainer = variant.ongoing ? std::nullopt : runs_.plainer_than(diagnosis.moves)) {
        diagnosis = {.moves = std::move(*plainer), .is_retold = true};
    }
    const Moves moves(result_, variant.trace, diagnosis.moves);
    // The steps that are missing from a case with a proper ending belong to a branch that ran beside that ending.
    const std::optional<std::size_t> last = moves.last_match();
    const bool ends_properly =
        variant.ongoing || (last && !diagnosis.is_retold && runs_.can_end_with(moves.activity(*last)));

    std::vector<std::string> undone;
    for (std::size_t at = 0; at < moves.size(); ++at) {
        if (moves.kind(at) == MoveKind::both) {
            continue;
        }
        if (moves.kind(at) == MoveKind::log) {
            diagnosis.findings.push_back(unknown_.contains(std::string(moves.activity(at)))
                                             ? moves.finding(at, DeviationKind::not_in_model)
                                             : moves.surplus(at));
            diagnosis.moves[at].deviation = diagnosis.findings.back().kind;
        } else if (moves.is_paired(at)) {
            diagnosis.moves[at].deviation = DeviationKind::out_of_order;
        } else if (moves.follows_last_match(at) && !ends_properly) {
            undone.push_back(own_name(result_, moves.activity(at)));
            diagnosis.moves[at].deviation = DeviationKind::stopped_early;
        } else {
            diagnosis.findings.push_back(moves.skip(at));
            diagnosis.moves[at].deviation = DeviationKind::skipped;
        }
    }
    if (!undone.empty()) {
        diagnosis.findings.push_back({DeviationKind::stopped_early, variant.trace.size() + 1,
                                      last ? std::optional(own_name(result_, moves.activity(*last))) : std::nullopt,
                                      fmt::format("one way to finish is {}", fmt::join(undone, ", "))});
    }
    return diagnosis;
}

}  // namespace blindfit
