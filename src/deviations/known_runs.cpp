#include "deviations/move_naming.hpp"

#include <algorithm>
#include <span>

namespace blindfit {
namespace {

using Side = AlignedMove::Kind;

/// The searches below take quadratic time.
constexpr std::size_t longest_retold_trace = 200;

std::vector<NamedMove> all_matched(const std::vector<std::string_view>& trace) {
    std::vector<NamedMove> moves(trace.size());
    std::ranges::transform(trace, moves.begin(), [](std::string_view step) { return NamedMove{Side::both, step}; });
    return moves;
}

}  // namespace

KnownRuns::KnownRuns(const CheckResult& result) {
    for (const VariantResult& variant : result.variants) {
        if (variant.alignment && !variant.ongoing) {
            Run run;
            for (const AlignedMove& move : *variant.alignment) {
                if (move.kind != Side::log) {
                    run.emplace_back(result.activity_of(move));
                }
            }
            if (!run.empty()) {
                endings_.insert(run.back());
            }
            runs_.insert(std::move(run));
        }
    }
}

const KnownRuns::Run* KnownRuns::completion_of(const Run& start) const {
    const Run* shortest = nullptr;
    for (auto run = runs_.lower_bound(start);
         run != runs_.end() && run->size() >= start.size() && std::equal(start.begin(), start.end(), run->begin());
         ++run) {
        shortest = shortest == nullptr || run->size() < shortest->size() ? &*run : shortest;
    }
    return shortest;
}

std::optional<std::vector<NamedMove>> KnownRuns::as_early_stop(const Run& trace) const {
    const Run* const run = completion_of(trace);
    if (run == nullptr) {
        return std::nullopt;
    }
    std::vector<NamedMove> moves = all_matched(*run);
    for (NamedMove& move : std::span(moves).subspan(trace.size())) {
        move.kind = Side::model;
    }
    return moves;
}

std::optional<std::vector<NamedMove>> KnownRuns::as_repeat(const Run& trace) const {
    for (auto again = trace.end(); again != trace.begin();) {
        --again;
        Run rest(trace.begin(), again);
        rest.insert(rest.end(), again + 1, trace.end());
        if (again != trace.begin() && again[-1] == *again && runs_.contains(rest)) {
            std::vector<NamedMove> moves = all_matched(trace);
            moves[again - trace.begin()].kind = Side::log;
            return moves;
        }
    }
    return std::nullopt;
}

std::optional<std::vector<NamedMove>> KnownRuns::as_misplaced(const Run& trace, std::ptrdiff_t event) const {
    for (std::ptrdiff_t due = 0; due < std::ssize(trace); ++due) {
        Run run = trace;
        run.erase(run.begin() + event);
        run.insert(run.begin() + due, trace[event]);
        if (runs_.contains(run)) {
            std::vector<NamedMove> moves = all_matched(trace);
            moves[event].kind = Side::log;
            moves.insert(moves.begin() + due + (due > event ? 1 : 0), {Side::model, trace[event]});
            return moves;
        }
    }
    return std::nullopt;
}

std::optional<std::vector<NamedMove>> KnownRuns::plainer_than(const std::vector<NamedMove>& cheapest) const {
    Run trace;
    std::vector<std::ptrdiff_t> surplus;
    std::vector<std::string_view> blamed;
    for (const NamedMove& move : cheapest) {
        if (move.kind != Side::both) {
            blamed.push_back(move.activity);
        }
        if (move.kind == Side::log) {
            surplus.push_back(std::ssize(trace));
        }
        if (move.kind != Side::model) {
            trace.push_back(move.activity);
        }
    }
    const bool is_misplaced = blamed.size() == 2 && surplus.size() == 1 && blamed[0] == blamed[1];
    if (blamed.empty() || is_misplaced || trace.size() > longest_retold_trace) {
        return std::nullopt;
    }
    std::optional<std::vector<NamedMove>> plainer = surplus.empty() ? std::nullopt : as_early_stop(trace);
    if (!plainer && blamed.size() == 1) {
        plainer = as_repeat(trace);
    }
    for (auto event = surplus.begin(); !plainer && blamed.size() <= 2 && event != surplus.end(); ++event) {
        plainer = as_misplaced(trace, *event);
    }
    return plainer;
}

}  // namespace blindfit
