#pragma once

// Each option means what the command's flag of that name does.

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace blindfit {

/// Set by a shell (on Ctrl-C, say) and polled by long work. Null means that nobody will ask.
using StopFlag = const std::atomic<bool>*;

/// Which events count, by their lifecycle word.
enum class Lifecycle {
    complete,  ///< Completions and events with no lifecycle; all events if the log has no completion.
    all,       ///< Every event.
    label,     ///< Every event, named "activity+lifecycle".
};

/// What is not set is detected.
struct LogOptions {
    std::optional<std::string> case_column{};       ///< --case-column
    std::optional<std::string> activity_column{};   ///< --activity-column: a CSV column, or an XES attribute key.
    std::optional<std::string> timestamp_column{};  ///< --timestamp-column
    std::optional<std::string> timestamp_format{};  ///< --timestamp-format: a pattern, "day-first" or "month-first".
    std::optional<std::string> lifecycle_column{};  ///< --lifecycle-column
    std::optional<std::string> classifier{};        ///< --classifier: the name of an XES classifier.
    std::optional<std::string> separator{};         ///< --separator: one character, or "tab".
    std::optional<std::string> encoding{};          ///< --encoding
    Lifecycle lifecycle = Lifecycle::complete;      ///< --lifecycle
    bool sort_by_time = false;                      ///< --sort-by-time: for XES, where file order is the default.
    bool skip_bad_rows = false;                     ///< --skip-bad-rows

    std::map<std::string, std::string> activity_map{};  ///< --activity-map: the log's names to the model's.
    std::vector<std::string> ignored_activities{};      ///< --ignore-activity
    std::optional<std::string> from{};                  ///< --from: keep the cases that start then or later.
    std::optional<std::string> to{};                    ///< --to: keep the cases that start then or earlier.
    std::vector<std::string> kept_columns{};            ///< --keep-column: case attributes for the results.

    StopFlag stop = nullptr;
    /// With a Net whose labels read "activity+lifecycle", take Lifecycle::complete to mean Lifecycle::label.
    bool match_lifecycle_labels = true;

    std::optional<std::string> sheet{};         ///< --sheet: a workbook's sheet, by name or by position from 1.
    std::optional<std::string> order_column{};  ///< --order-column: numbers or start times that order equal times.
    std::optional<std::size_t> max_events{};    ///< --max-events: longer cases are set aside, and listed as unchecked.
};

struct ModelOptions {
    std::optional<std::string> net{};              ///< --net: the id or name of one of several nets or processes.
    std::vector<std::string> silent_labels{};      ///< --silent: labels to treat as silent.
    std::map<std::string, int> initial_marking{};  ///< --initial-marking PLACE[=N]: replaces the file's.
    std::map<std::string, int> final_marking{};    ///< --final-marking PLACE[=N]: replaces the file's.
    bool literal_labels = false;                   ///< --literal-labels: keep "+complete" and "\n" in labels.
    bool all_pools = false;                        ///< --all-pools: read a BPMN collaboration as one process.
    bool visible_events = false;                   ///< --visible-events: named BPMN events are activities.
    /// --public-names: from the model's own names for activities to those that log owners see.
    std::map<std::string, std::string> public_names{};
    /// --publish: by the model's own names, the activities that log owners may know. If there are any, all others are
    /// hidden.
    std::vector<std::string> published{};
};

/// Which replay rules count the tokens.
enum class Counting : std::uint8_t { standard, paper };

/// What the model owner lets the log owner learn. Each level includes those before it.
enum class Disclosure : std::uint8_t {
    verdict,   ///< Fit or not.
    counters,  ///< Produced, consumed, missing and remaining tokens; or an alignment's cost.
    events,    ///< Which events lacked tokens; or the alignment itself.
    markings,  ///< The marking after each event, with places unnamed. For replay only.
};

inline constexpr int default_token_cap = 3;

/// How a case is compared with the model.
enum class Method : std::uint8_t {
    replay,      ///< Token replay, which counts tokens.
    alignments,  ///< The fewest events and skipped activities that explain the case.
    track,       ///< How far each case has come. Every case counts as possibly open.
};

enum class EngineKind : std::uint8_t { clear, bfv, tfhe };

/// The log owner's choices. With the log they fix every batch, before anything is known of the model.
struct CheckOptions {
    EngineKind engine = EngineKind::bfv;
    /// --lanes: a constant lane count (a power of two; 4096 for "full"). If absent, it shrinks as traces end.
    std::optional<std::uint32_t> lanes{};
    /// --pad-steps: every batch takes this many steps, with a constant lane count (4096 unless `lanes` is set).
    std::optional<std::size_t> pad_steps{};
    bool ongoing = false;                       ///< --ongoing
    std::vector<std::string> end_activities{};  ///< --end-activities: only cases that end otherwise are ongoing.
    std::optional<std::string> expect_model{};  ///< --expect-model: a fingerprint.
    std::size_t jobs = 1;                       ///< --jobs: batches side by side.
    /// Further options to record in the evidence, such as how the log was read.
    std::map<std::string, std::string> recorded_options{};
    Method method = Method::replay;  ///< --method
    /// --reuse: the path of an earlier JSON result. The variants that it holds are not checked again.
    std::optional<std::string> reuse{};
    /// --idle-days: an open case with no event for so long before the log's last counts as closed, or as stalled.
    std::optional<std::size_t> idle_days{};
};

}  // namespace blindfit
