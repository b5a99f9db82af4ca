#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/names.hpp"
#include "core/notes.hpp"
#include "description/token_counts.hpp"
#include "description/tracking_outputs.hpp"
#include "engine/batch.hpp"
#include "log/event_log.hpp"

namespace blindfit {

struct AlignmentCost {
    std::int64_t cost = 0;   ///< Log moves and model moves.
    std::int64_t worst = 0;  ///< Of matching nothing: the trace's length and, unless it is ongoing, the shortest run's.
    std::int64_t lower_bound = 0;  ///< The cost, except in some results of release 0.2.

    [[nodiscard]] bool optimal() const { return cost == lower_bound; }

    bool operator==(const AlignmentCost&) const = default;
};

struct AlignedMove {
    enum class Kind : std::uint8_t { both, log, model };

    Kind kind = Kind::both;
    std::uint32_t activity = 0;  ///< Of a model move, in CheckResult::model_activities; else in its `activities`.
    std::vector<std::uint32_t> alternatives;  ///< Of a model move in a reading: steps that would have done as well.

    bool operator==(const AlignedMove&) const = default;
};

/// What names the deviations of an aligned variant.
struct Reading {
    std::vector<AlignedMove> moves;  ///< Those of the alignment, or plainer ones that may cost more.
    bool ends_properly = false;      ///< The last event that they match is of an activity that can end a run.
};

/// A deviation as a result of release 0.2 named it. Such a result has no reading.
struct SavedFinding {
    std::string kind;
    std::optional<std::size_t> position;
    std::optional<std::string> activity;
    std::string detail;
};

/// The outcome for one distinct trace. What the disclosure level withholds is absent.
struct VariantResult {
    Trace trace;  ///< Over CheckResult::activities.
    std::size_t cases = 0;
    bool ongoing = false;
    bool is_fit = false;
    std::size_t unknown_events = 0;
    std::optional<TokenCounts> counts;
    std::optional<double> fitness;  ///< Also absent where the paper's counting leaves it undefined.
    std::optional<std::vector<std::size_t>> deviating_events;  ///< From 0: lacking tokens, log moves, or unexpected.
    std::optional<std::vector<std::vector<int>>> markings;     ///< After each event.
    std::optional<AlignmentCost> aligned;
    std::optional<std::vector<AlignedMove>> alignment;
    std::optional<std::vector<std::uint32_t>> next_activities;  ///< In CheckResult::model_activities, if it is ongoing.
    bool is_reused = false;                                     ///< Taken from an earlier result.
    std::vector<Timing> timings;                                ///< Under tracking, one for each of `deviating_events`.
    std::optional<std::int64_t> steps_left;
    std::optional<Reading> reading;
    std::vector<SavedFinding> saved_findings;
};

struct UnknownActivity {
    std::string name;
    std::size_t events = 0;
    std::optional<std::string> near_match;    ///< A model's activity that is spelt much the same.
    std::vector<std::string> likely_matches;  ///< That one, and the next best. A saved result does not keep these.
};

/// What each party learnt, as short phrases for people.
struct Learnt {
    std::vector<Message> model_owner;
    std::vector<Message> log_owner;
};

/// What an audit needs to tie a result to its inputs.
struct Evidence {
    std::string version;
    std::string time;  ///< ISO 8601, UTC.
    std::string log_name;
    std::string log_sha256;
    std::string model_name;
    std::string model_fingerprint;
    std::map<std::string, std::string> options;
};

/// How the log owner reached the model, and so who chose the disclosure level.
enum class ModelSource : std::uint8_t { net, server, files };

[[nodiscard]] inline Choices choices_of(ModelSource /*unused*/) {
    return {"model source", {"net", "server", "files"}};
}

struct CheckResult {
    std::string engine;
    Counting counting = Counting::standard;
    Disclosure disclosure = Disclosure::counters;

    std::optional<TokenCounts> totals;
    std::optional<double> log_fitness;
    std::optional<double> average_trace_fitness;
    double percentage_of_fitting_traces = 0;

    std::vector<std::string> activities;  ///< The log's.
    std::vector<VariantResult> variants;
    std::vector<Case> cases;  ///< In log order. Those that fit keep their `times` only under tracking.
    std::vector<std::string> attribute_names;
    std::vector<UnknownActivity> unknown_activities;

    double seconds = 0;
    Traffic traffic;
    Learnt learnt;
    Evidence evidence;
    Notes notes;

    Method method = Method::replay;
    std::vector<std::string> model_activities;  ///< At least those that an alignment names.
    LogNames log_names;
    std::size_t dropped_events = 0;
    ModelSource model_source = ModelSource::files;
    std::vector<UncheckedCase> unchecked;
    Instant log_end = no_time;
    std::optional<std::size_t> stalls_after;  ///< Under tracking: so many idle days.
    bool is_doubtful = false;                 ///< Replay may have called a true run unfit.
    bool scores_unknown_events = true;        ///< In replay's fitness. Releases 0.1 and 0.2 passed over them.

    [[nodiscard]] const std::string& activity_of(const AlignedMove& move) const {
        return (move.kind == AlignedMove::Kind::model ? model_activities : activities)[move.activity];
    }

    [[nodiscard]] bool has_fitness() const { return method != Method::track && disclosure != Disclosure::verdict; }
};

}  // namespace blindfit
