#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>

#include "blindfit/error.hpp"
#include "check/log_json.hpp"
#include "check/scoring/scoring.hpp"
#include "core/text.hpp"
#include "json/reader.hpp"
#include "log/name_table.hpp"
#include "saved_result/saved_result.hpp"

namespace blindfit {
namespace {

/// No case comes near this, and sums over all the cases that a file can hold stay within 64 bits.
constexpr std::int64_t max_figure_of_case = std::int64_t{1} << 37;

std::optional<double> read_fitness(const JsonField& field) {
    return field.is_null() ? std::nullopt : std::optional(field.number(1));
}

std::optional<TokenCounts> read_counts(const JsonField& object, std::int64_t most) {
    const std::array fields{object["produced_tokens"], object["consumed_tokens"], object["missing_tokens"],
                            object["remaining_tokens"]};
    if (std::ranges::all_of(fields, &JsonField::is_null)) {
        return std::nullopt;
    }
    // The paper's counting can give negative counters.
    const auto counter = [&](std::size_t i) { return fields[i].integer(-most, most); };
    return TokenCounts{counter(0), counter(1), counter(2), counter(3)};
}

/// The members that a variant and each of its cases have alike.
VariantResult read_outcome(const JsonField& object) {
    VariantResult outcome;
    outcome.ongoing = object["ongoing"].boolean();
    outcome.is_fit = object["trace_is_fit"].boolean();
    outcome.unknown_events = object["unknown_events"].count(max_trace_events);
    outcome.counts = read_counts(object, max_figure_of_case);
    outcome.fitness = read_fitness(object["trace_fitness"]);
    if (const JsonField events = object["deviating_events"]; !events.is_null()) {
        outcome.deviating_events = events.list([](const JsonField& event) { return event.count(); });
    }
    return outcome;
}

bool same_outcome(const VariantResult& left, const VariantResult& right) {
    const auto parts = [](const VariantResult& v) {
        return std::tie(v.ongoing, v.is_fit, v.unknown_events, v.counts, v.fitness, v.deviating_events);
    };
    return parts(left) == parts(right);
}

NetFigures read_net(const JsonField& object) {
    NetFigures figures;
    figures.token_cap = static_cast<int>(object["token_cap"].integer(1, max_tokens));
    figures.net.places = object["places"].list([&](const JsonField& place) {
        figures.missing.push_back(place["missing_tokens"].integer(0, max_json_count));
        figures.remaining.push_back(place["remaining_tokens"].integer(0, max_json_count));
        return Place{place["id"].text(), static_cast<int>(place["initial_tokens"].count(max_tokens)),
                     static_cast<int>(place["final_tokens"].count(max_tokens))};
    });
    const auto read_arc = [&](const JsonField& arc) {
        return Arc{PlaceId{arc["place"].position(figures.net.places.size())},
                   static_cast<int>(arc["weight"].integer(1, max_tokens))};
    };
    figures.net.transitions = object["transitions"].list([&](const JsonField& transition) {
        Transition read{transition["id"].text(), transition["label"].label()};
        read.inputs = transition["inputs"].list(read_arc);
        read.outputs = transition["outputs"].list(read_arc);
        return read;
    });
    validate(figures.net, "net");
    return figures;
}

/// A result without "net_notes" does not say where the model's notes end. They come first.
std::size_t notes_that_quote_the_net(const SavedResult& saved) {
    const auto quotes_net = [&](const Note& note) {
        const auto quoted = [&](const auto& node) { return note.text.find(quote(node.id)) != std::string::npos; };
        return note.text.starts_with(printable(saved.result.evidence.model_name) + ":") ||
               (saved.net && (std::ranges::any_of(saved.net->net.places, quoted) ||
                              std::ranges::any_of(saved.net->net.transitions, quoted)));
    };
    const Notes& notes = saved.result.notes;
    return notes.rend() - std::find_if(notes.rbegin(), notes.rend(), quotes_net);
}

Note read_note(const JsonField& note) {
    const std::string level = note["level"].text();
    if (level != "note" && level != "warning") {
        note["level"].fail("is neither 'note' nor 'warning'");
    }
    return {level == "note" ? Note::Level::note : Note::Level::warning, note["text"].text()};
}

Evidence read_evidence(const JsonField& object) {
    return {object["version"].text(),    object["time"].text(),       object["log_name"].text(),
            object["log_sha256"].text(), object["model_name"].text(), object["model_fingerprint"].text(),
            object["options"].pairs()};
}

/// A result of release 0.1 does not say. Only tfhe could check by files, and that gave no net.
ModelSource inferred_source(const JsonField& root, const CheckResult& result) {
    return result.evidence.options.contains("server")         ? ModelSource::server
           : result.engine == "tfhe" && root["net"].is_null() ? ModelSource::files
                                                              : ModelSource::net;
}

CheckResult read_overview(const JsonField& root) {
    CheckResult result;
    result.method = root["version"].count() == 1 ? Method::replay : root["method"].named<Method>();
    result.engine = root["engine"].text();
    result.counting = root["counting"].named<Counting>();
    result.disclosure = root["disclosure"].named<Disclosure>();
    result.totals = read_counts(root, max_json_count);
    result.log_fitness = read_fitness(root["log_fitness"]);
    result.average_trace_fitness = read_fitness(root["average_trace_fitness"]);
    result.percentage_of_fitting_traces = root["percentage_of_fitting_traces"].number(100);
    result.activities = root["activities"].texts();
    result.attribute_names = root["attribute_names"].texts();
    result.unknown_activities = root["unknown_activities"].list([](const JsonField& activity) {
        return UnknownActivity{activity["name"].text(), activity["events"].count(), activity["near_match"].label()};
    });
    const JsonField stats = root["stats"];
    result.seconds = stats["seconds"].number(1e9);
    const auto total = [&](const char* name) {
        return static_cast<std::uint64_t>(stats[name].integer(0, max_json_count));
    };
    result.traffic = {total("bytes_sent"), total("bytes_received"), total("rounds")};
    const auto phrase = [](const JsonField& text) { return Message(text.text()); };
    result.learnt = {root["learnt"]["model_owner"].list(phrase), root["learnt"]["log_owner"].list(phrase)};
    result.evidence = read_evidence(root["evidence"]);
    result.notes = root["notes"].list(read_note);
    result.model_source =
        root.has("model_source") ? root["model_source"].named<ModelSource>() : inferred_source(root, result);
    result.log_names = root.has("log_names") ? read_log_names(root["log_names"]) : LogNames();
    result.unchecked = read_unchecked(root);
    if (result.method == Method::track) {
        result.log_end = read_time(root["log_end"]);
        const JsonField days = root["stalls_after_days"];
        result.stalls_after = days.is_null() ? std::nullopt : std::optional(days.count());
    }
    result.is_doubtful = root.has("doubtful") && root["doubtful"].boolean();
    result.scores_unknown_events = root.has("scores_unknown_events") && root["scores_unknown_events"].boolean();
    result.dropped_events = root.has("dropped_events") ? root["dropped_events"].count() : 0;
    return result;
}

VariantResult read_variant(const JsonField& object, const std::unordered_map<std::string, ActivityId>& activities) {
    VariantResult variant = read_outcome(object);
    variant.cases = static_cast<std::size_t>(object["cases"].integer(1, max_json_count));
    variant.is_reused = object.has("reused") && object["reused"].boolean();
    variant.trace = object["trace"].list([&](const JsonField& event) {
        const auto found = activities.find(event.text());
        if (found == activities.end()) {
            event.fail("is not among the activities");
        }
        return found->second;
    });
    if (const auto& events = variant.deviating_events; events && !events->empty()) {
        if (events->back() >= variant.trace.size() ||
            std::ranges::adjacent_find(*events, std::greater_equal()) != events->end()) {
            object["deviating_events"].fail("are not rising positions in the trace");
        }
    }
    if (const JsonField markings = object["markings"]; !markings.is_null()) {
        variant.markings = markings.list([](const JsonField& marking) {
            return marking.list(
                [](const JsonField& tokens) { return static_cast<int>(tokens.integer(-65536, 65536)); });
        });
        if (variant.markings->size() != variant.trace.size()) {
            markings.fail("are not one for each event");
        }
    }
    return variant;
}

std::vector<AlignedMove> read_moves(const JsonField& moves, const CheckResult& result, NameTable& model_activities,
                                    const VariantResult& variant) {
    std::size_t events = 0;
    std::vector<AlignedMove> read = moves.list([&](const JsonField& move) {
        const std::optional<std::string> log = move.at(0).label();
        if (!log) {
            AlignedMove skip{AlignedMove::Kind::model, model_activities.number_of(move.at(1).text())};
            for (std::size_t other = 2; other < move.size(); ++other) {
                skip.alternatives.push_back(model_activities.number_of(move.at(other).text()));
            }
            return skip;
        }
        if (events == variant.trace.size() || *log != result.activities[index_of(variant.trace[events])] ||
            move.at(1).label().value_or(*log) != *log) {
            move.fail("does not follow the trace");
        }
        return AlignedMove{move.at(1).is_null() ? AlignedMove::Kind::log : AlignedMove::Kind::both,
                           static_cast<std::uint32_t>(variant.trace[events++])};
    });
    if (events != variant.trace.size()) {
        moves.fail("does not follow the trace");
    }
    return read;
}

SavedFinding read_finding(const JsonField& object, std::size_t events) {
    const JsonField position = object["position"];
    return {object["kind"].text(),
            position.is_null() ? std::nullopt : std::optional<std::size_t>(position.integer(1, events + 1)),
            object["activity"].label(), object["detail"].text()};
}

void read_alignment(const JsonField& object, const CheckResult& result, NameTable& model_activities,
                    VariantResult& variant) {
    if (!object["cost"].is_null()) {
        const std::int64_t cost = object["cost"].integer(0, max_figure_of_case);
        variant.aligned = {cost, object["worst_cost"].integer(0, max_figure_of_case),
                           object["lower_bound"].integer(0, cost)};
    }
    if (object["alignment"].is_null()) {
        return;
    }
    variant.alignment = read_moves(object["alignment"], result, model_activities, variant);
    if (object.has("reading")) {
        const JsonField moves = object["reading"];
        variant.reading = {moves.is_null() ? *variant.alignment : read_moves(moves, result, model_activities, variant),
                           object["ends_properly"].boolean()};
    } else if (object.has("deviations")) {
        variant.saved_findings =
            object["deviations"].list([&](const JsonField& each) { return read_finding(each, variant.trace.size()); });
    }
}

void read_tracking(const JsonField& object, VariantResult& variant) {
    if (!object["steps_left"].is_null()) {
        variant.steps_left = object["steps_left"].integer(0, max_figure_of_case);
        variant.timings = object["deviating_kinds"].list([](const JsonField& kind) { return kind.named<Timing>(); });
    }
}

Case read_case(const JsonField& object, const CheckResult& result) {
    Case read{object["case_id"].text(), object["variant"].position(result.variants.size())};
    if (!same_outcome(read_outcome(object), result.variants[read.variant])) {
        object.fail("differs from its variant");
    }
    const JsonField attributes = object["attributes"];
    for (const std::string& name : result.attribute_names) {
        read.attributes.push_back(attributes[name].text());
    }
    if (object.has("start_time")) {
        read.start = read_time(object["start_time"]);
        read.times = read_times(object["times"], result.variants[read.variant].trace);
    }
    if (result.method == Method::track) {
        read.end = read_time(object["end_time"]);
    }
    return read;
}

void require_case_counts(const CheckResult& result) {
    std::vector<std::size_t> cases(result.variants.size());
    for (const Case& each : result.cases) {
        ++cases[each.variant];
    }
    if (result.cases.empty() || !std::ranges::equal(cases, result.variants, {}, {}, &VariantResult::cases)) {
        throw Error(ErrorCode::invalid_file, "it lacks cases, or has more than its variants count");
    }
}

/// Members may come in any order, so variants wait for a second pass, and cases that precede them for a third.
SavedResult read_document(std::string_view text) {
    const JsonDocument document(text, {{"causes", nullptr}, {"variants", nullptr}, {"cases", nullptr}});
    document.require_kind(result_kind, newest_result_version);
    const JsonField root = document.root();
    SavedResult saved{read_overview(root)};
    if (const JsonField net = root["net"]; !net.is_null()) {
        saved.net = read_net(net);
    }
    saved.net_notes = root.has("net_notes") ? root["net_notes"].count(std::ssize(saved.result.notes))
                                            : notes_that_quote_the_net(saved);
    for (const char* name : {"variants", "cases"}) {
        static_cast<void>(root[name].size());  // Each must be there, and be an array.
    }

    CheckResult& result = saved.result;
    std::unordered_map<std::string, ActivityId> activities;
    for (std::uint32_t i = 0; i < result.activities.size(); ++i) {
        if (!activities.emplace(result.activities[i], ActivityId{i}).second) {
            root["activities"].fail("holds a name twice");
        }
    }
    NameTable model_activities;
    const auto take_variant = [&](const JsonField& item) {
        VariantResult& variant = result.variants.emplace_back(read_variant(item, activities));
        if (result.method == Method::alignments) {
            read_alignment(item, result, model_activities, variant);
        } else if (result.method == Method::track) {
            read_tracking(item, variant);
        }
        if (result.method != Method::replay && !item["next_activities"].is_null()) {
            variant.next_activities = item["next_activities"].list(
                [&](const JsonField& name) { return model_activities.number_of(name.text()); });
        }
    };
    const auto take_case = [&](const JsonField& item) { result.cases.push_back(read_case(item, result)); };
    const auto take_case_after_variants = [&](const JsonField& item) {
        if (!result.variants.empty()) {
            take_case(item);
        }
    };
    const JsonDocument second_pass(text, {{"variants", take_variant}, {"cases", take_case_after_variants}});
    if (result.cases.empty() && !result.variants.empty()) {
        const JsonDocument third_pass(text, {{"variants", nullptr}, {"cases", take_case}});
    }
    require_case_counts(result);
    result.model_activities.assign(model_activities.names().begin(), model_activities.names().end());
    if (const auto contradiction = find_contradiction(result)) {
        throw Error(ErrorCode::invalid_file, *contradiction);
    }
    return saved;
}

}  // namespace

SavedResult read_result(const File& file) {
    if (file.content) {
        return parse_result(*file.content, file.path);
    }
    // No size is too large for a result. A log that is given by mistake shows in its start, and is not read to its end.
    const auto may_be_object = [](std::string_view start) {
        const std::size_t first = start.find_first_not_of("\xef\xbb\xbf \t\r\n");
        return first != std::string_view::npos && start[first] == '{';
    };
    return parse_result(read_file_if(file.path, may_be_object), file.path == "-" ? "standard input" : file.path);
}

SavedResult parse_result(std::string_view json_text, const std::string& name) {
    try {
        return read_document(json_text);
    } catch (const Error& error) {
        throw Error(
            ErrorCode::invalid_file,
            fmt::format("{}: not a result that can be read: {}; give the JSON result of a check, as it was written",
                        printable(name), error.what()));
    }
}

}  // namespace blindfit
