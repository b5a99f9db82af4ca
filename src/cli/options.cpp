#include "cli/options.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "check/evidence.hpp"
#include "cli/shell/signals.hpp"
#include "core/text.hpp"

namespace blindfit::cli {
namespace {

constexpr int max_jobs = 256;

std::map<std::string, int> marking_from(const Arguments& arguments, const std::string& option) {
    std::map<std::string, int> marking;
    for (const std::string& entry : arguments.texts(option)) {
        const std::size_t equals = entry.rfind('=');
        marking[entry.substr(0, equals)] +=
            equals == std::string::npos
                ? 1
                : static_cast<int>(parse_integer(option + " PLACE=N", entry.substr(equals + 1), 1, max_tokens));
    }
    return marking;
}

}  // namespace

OptionGroup log_options() {
    return {
        "Reading the log (what is not given is detected)",
        {{"--case-column", "NAME", "The column of case ids"},
         {"--activity-column", "NAME", "The column, or XES attribute, of activities"},
         {"--timestamp-column", "NAME", "The column of times"},
         {"--timestamp-format", "FORMAT", "How times are written: day-first, month-first, or a pattern like %d.%m.%Y"},
         {"--lifecycle-column", "NAME", "The column of lifecycle words, such as start and complete"},
         {.name = "--lifecycle",
          .value = "WHICH",
          .help = "Which events count: completions (default), all, or all labelled as activity+lifecycle",
          .choices = {"complete", "all", "label"}},
         {"--classifier", "NAME", "Name activities by this XES classifier"},
         {"--separator", "CHAR", "The field separator: one character, or tab"},
         {"--encoding", "NAME", "The text encoding, such as utf-8 or windows-1252"},
         {"--sort-by-time", "", "Order XES events by time, not as the file lists them"},
         {"--skip-bad-rows", "", "Skip and count rows that cannot be read"},
         {"--activity-map", "FILE", "Rename activities: two columns, the log's name and the model's", Path::input},
         {.name = "--ignore-activity", .value = "NAME", .help = "Drop this activity's events", .repeatable = true},
         {"--from", "TIME", "Keep the cases that start then or later"},
         {"--to", "TIME", "Keep the cases that start then or earlier"},
         {.name = "--keep-column",
          .value = "NAME",
          .help = "Carry this case attribute into the results",
          .repeatable = true}}};
}

LogOptions log_options_from(const Arguments& arguments) {
    const std::optional<std::string> lifecycle = arguments.text("--lifecycle");
    LogOptions options{
        .case_column = arguments.text("--case-column"),
        .activity_column = arguments.text("--activity-column"),
        .timestamp_column = arguments.text("--timestamp-column"),
        .timestamp_format = arguments.text("--timestamp-format"),
        .lifecycle_column = arguments.text("--lifecycle-column"),
        .classifier = arguments.text("--classifier"),
        .separator = arguments.text("--separator"),
        .encoding = arguments.text("--encoding"),
        .lifecycle = lifecycle == "all"     ? Lifecycle::all
                     : lifecycle == "label" ? Lifecycle::label
                                            : Lifecycle::complete,
        .sort_by_time = arguments.has("--sort-by-time"),
        .skip_bad_rows = arguments.has("--skip-bad-rows"),
        .ignored_activities = arguments.texts("--ignore-activity"),
        .from = arguments.text("--from"),
        .to = arguments.text("--to"),
        .kept_columns = arguments.texts("--keep-column"),
        .stop = stop_flag(),
    };
    if (const auto path = arguments.text("--activity-map")) {
        const StopAtOnce impatient;
        options.activity_map = read_activity_map(*path);
    }
    return options;
}

OptionGroup model_options() {
    return {"Reading the model",
            {{"--net", "NAME", "Choose one of several nets or processes in the file"},
             {.name = "--silent", .value = "LABEL", .help = "Treat this label as silent", .repeatable = true},
             {.name = "--initial-marking",
              .value = "PLACE[=N]",
              .help = "Replace the file's initial marking",
              .repeatable = true},
             {.name = "--final-marking",
              .value = "PLACE[=N]",
              .help = "Replace the file's final marking",
              .repeatable = true},
             {"--literal-labels", "", "Keep a +complete that ends every label"}}};
}

ModelOptions model_options_from(const Arguments& arguments) {
    return {.net = arguments.text("--net"),
            .silent_labels = arguments.texts("--silent"),
            .initial_marking = marking_from(arguments, "--initial-marking"),
            .final_marking = marking_from(arguments, "--final-marking"),
            .literal_labels = arguments.has("--literal-labels")};
}

OptionGroup compile_options() {
    return {"The model owner's choices",
            {{.name = "--disclose",
              .value = "LEVEL",
              .help = "What the log owner learns (default: counters)",
              .choices = {"verdict", "counters", "events", "markings"}},
             {.name = "--counting",
              .value = "RULES",
              .help = "How tokens are counted (default: standard)",
              .choices = {"standard", "paper"}},
             {"--token-cap", "N", fmt::format("Freeze a place's tokens above N (default: {})", default_token_cap)}}};
}

CompileOptions compile_options_from(const Arguments& arguments) {
    return {.counting = parse_counting(arguments.text("--counting").value_or("standard")),
            .disclosure = parse_disclosure(arguments.text("--disclose").value_or("counters")),
            .token_cap = static_cast<int>(arguments.integer("--token-cap", 1, max_tokens).value_or(default_token_cap)),
            .stop = stop_flag()};
}

OptionGroup check_options() {
    return {"The log owner's choices",
            {{.name = "--engine",
              .value = "NAME",
              .help = "How to compute (default: bfv); clear uses no encryption",
              .choices = {"bfv", "tfhe", "clear"}},
             {"--lanes", "N",
              "Variants replayed side by side: auto (default) is fastest but shows the model owner a coarse variant "
              "count; full hides it; a power of two is held constant"},
             {"--pad-steps", "N", "Give every batch N steps and a constant lane count, hiding the longest trace"},
             {"--ongoing", "", "Treat cases as unfinished: no final marking is demanded"},
             {.name = "--end-activities",
              .value = "A,B",
              .help = "Treat only the cases that end otherwise as unfinished",
              .repeatable = true},
             {"--expect-model", "FINGERPRINT", "Refuse a model with another fingerprint"},
             {"--jobs", "N", "Run N batches side by side (default: 1)"}}};
}

CheckOptions check_options_from(const Arguments& arguments) {
    CheckOptions options{
        .engine = parse_engine(arguments.text("--engine").value_or("bfv")),
        .lanes = parse_lanes(arguments.text("--lanes").value_or("auto")),
        .pad_steps = arguments.integer("--pad-steps", 1, max_steps),
        .ongoing = arguments.has("--ongoing") || arguments.has("--end-activities"),
        .end_activities = arguments.texts("--end-activities"),
        .expect_model = arguments.text("--expect-model"),
        .jobs = static_cast<std::size_t>(arguments.integer("--jobs", 1, max_jobs).value_or(1)),
    };
    record(model_options_from(arguments), compile_options_from(arguments).token_cap, options);
    return options;
}

void split_end_activities(CheckOptions& options, const EventLog& log) {
    std::vector<std::string> names;
    for (const std::string& value : options.end_activities) {
        const bool whole = std::ranges::count(log.activities, normalise_label(value)) > 0;
        for (std::size_t start = 0; start <= value.size();) {
            const std::size_t end = whole ? value.size() : std::min(value.find(',', start), value.size());
            names.push_back(normalise_label(value.substr(start, end - start)));
            start = end + 1;
        }
    }
    options.end_activities = std::move(names);
}

EventLog load_log(const std::string& path, const LogOptions& options, const Console& console) {
    const StopAtOnce impatient;
    EventLog log = read_log(path, options);
    console.tell(log.notes);
    return log;
}

Model load_model(const std::string& path, const Arguments& arguments, const Console& console) {
    const StopAtOnce impatient;
    Model model = read_model(path, model_options_from(arguments));
    console.tell(model.notes);
    return model;
}

}  // namespace blindfit::cli
