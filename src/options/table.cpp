#include <fmt/format.h>

#include <fmt/ranges.h>
#include <algorithm>
#include <utility>

#include "core/names.hpp"
#include "core/option.hpp"
#include "engine/batch.hpp"
#include "model/petri_net.hpp"
#include "options/settings.hpp"

namespace blindfit {
namespace {

template <typename Enum>
Words one_of(Enum& value) {
    return {[&](const std::string& name) { value = parse_name<Enum>(name); }, [&] { return name_of(value); },
            choices_of(value).names};
}

/// The first word replaces the default, and further ones add to it.
template <typename Enum>
Words some_of(std::vector<Enum>& values, std::vector<std::string> choices) {
    const auto add = [&, first = true](const std::string& name) mutable {
        values.resize(std::exchange(first, false) ? 0 : values.size());
        values.push_back(parse_name<Enum>(name));
    };
    return {add, [] { return ""; }, std::move(choices), true};
}

/// Unlike a plain list, it cannot be given as empty, which would mean the opposite.
Words names(std::vector<std::string>& values) {
    return {[&](const std::string& name) { values.push_back(name); },
            [&] { return fmt::to_string(fmt::join(values, ", ")); },
            {},
            true};
}

Words word(std::string& value) {
    return {[&](const std::string& given) { value = given; }, [&] { return value; }};
}

template <typename Value>
Number number(Value& value, std::int64_t low, std::int64_t high) {
    return {[&](std::int64_t given) { value = given; },
            [&] { return std::to_string(std::optional(value).value_or(0)); }, low, high};
}

Words lifecycle(LogOptions& log) {
    Words words = one_of(log.lifecycle);
    words.set = [&, set = words.set](const std::string& name) {
        set(name);
        log.match_lifecycle_labels = false;
    };
    return words;
}

Words lanes(std::optional<std::uint32_t>& count) {
    return {[&](const std::string& text) { count = parse_lanes(text); },
            [&] { return !count                ? "auto"
                         : *count == max_lanes ? "full"
                                               : std::to_string(*count); }};
}

/// A row names its member and its keyword only where they are not the flag with underscores.
std::vector<Setting> members_of(std::string_view type, std::vector<Setting> rows) {
    for (Setting& row : rows) {
        std::string plain = row.name();
        std::ranges::replace(plain, '-', '_');
        row.member = fmt::format("{}::{}", type, row.member.empty() ? plain : row.member);
        row.keyword = row.keyword.empty() ? plain : row.keyword;
    }
    return rows;
}

// clang-format off
std::vector<Setting> log_table(LogOptions& log) {
    return members_of("LogOptions", {
        {option::case_column, "NAME", "The column of case ids", &log.case_column},
        {option::activity_column, "NAME", "The column, or XES attribute, of activities", &log.activity_column},
        {option::timestamp_column, "NAME", "The column of times", &log.timestamp_column},
        {option::timestamp_format, "FORMAT", "How times are written: day-first, month-first, or a pattern like %d.%m.%Y",
         &log.timestamp_format},
        {option::order_column, "NAME", "The column of numbers or start times that orders events of equal time",
         &log.order_column},
        {option::lifecycle_column, "NAME", "The column of lifecycle words, such as start and complete",
         &log.lifecycle_column},
        {option::lifecycle, "WHICH",
         "Which events count: completions (default), all, or all labelled as activity+lifecycle", lifecycle(log)},
        {option::classifier, "NAME", "Name activities by this XES classifier", &log.classifier},
        {option::sheet, "NAME", "The workbook's sheet, by its name or its position from 1", &log.sheet},
        {option::separator, "CHAR", "The field separator: one character, or tab", &log.separator},
        {option::encoding, "NAME", "The text encoding, such as utf-8 or windows-1252", &log.encoding},
        {option::sort_by_time, "", "Order XES events by time, not as the file lists them", &log.sort_by_time},
        {option::skip_bad_rows, "", "Skip and count rows that cannot be read", &log.skip_bad_rows},
        {option::activity_map, "FILE", "Rename activities: two columns, the log's name and the model's",
         &log.activity_map, "", Path::input},
        {option::ignore_activity, "NAME", "Drop this activity's events", &log.ignored_activities, "ignored_activities",
         Path::none, "ignore_activities"},
        {option::from, "TIME", "Keep the cases that start then or later", &log.from, "", Path::none, "from_time"},
        {option::to, "TIME", "Keep the cases that start then or earlier", &log.to, "", Path::none, "to_time"},
        {option::max_events, "N", "Set aside the cases of over N events, and list them as unchecked", number(log.max_events, 1, max_steps)},
        {option::keep_column, "NAME", "Carry this case attribute into the results", &log.kept_columns, "kept_columns",
         Path::none, "keep_columns"}});
}

std::vector<Setting> run_table(CheckOptions& run) {
    return members_of("CheckOptions", {
        {option::method, "NAME", "replay (default) counts tokens; alignments finds the fewest deviations that explain a "
         "case, and costs more; track says how far each open order is, and costs least", one_of(run.method)},
        {option::engine, "NAME", "How to compute (default: bfv); clear uses no encryption", one_of(run.engine)},
        {option::lanes, "N", "Variants checked side by side: auto (default) is fastest but shows the model owner a coarse "
         "variant count; full hides it; a power of two is held constant", lanes(run.lanes)},
        {option::pad_steps, "N", "Give every batch N steps and a constant lane count, hiding the longest trace",
         number(run.pad_steps, 1, max_steps)},
        {option::ongoing, "", "Treat cases as unfinished: no final marking is demanded", &run.ongoing},
        {option::end_activities, "A,B", "Treat only the cases that end otherwise as unfinished", &run.end_activities},
        {option::idle_days, "N", "Treat an open case with no event for N days before the log's last as closed, or "
         "as stalled under track", number(run.idle_days, 1, max_idle_days)},
        {option::expect_model, "FINGERPRINT", "Accept only this fingerprint, whatever an invitation says", &run.expect_model},
        {option::jobs, "N", "Run N batches side by side (default: 1)", number(run.jobs, 1, 256)},
        {option::reuse, "RESULT", "Take the variants that this earlier JSON result holds from it, and check only new ones",
         &run.reuse, "", Path::other}});
}

std::vector<Setting> connection_table(Connection& connection) {
    return members_of("Connection", {
        {option::invitation, "FILE", "Check against the server and model that this file from the model owner names",
         &connection.invitation_file, "invitation_file", Path::input},
        {option::server, "HOST:PORT", "Check against the server at this address, in place of a model at hand", word(connection.server)},
        {option::model_name, "NAME", "Choose one of several models on offer", &connection.model_name},
        {option::ca, "FILE", "Trust this authority for the server's certificate (default: the system's)",
         &connection.ca_file, "ca_file", Path::input},
        {option::token_file, "FILE", "This client's token (default: the variable BLINDFIT_TOKEN)", &connection.token_file,
         "", Path::input},
        {option::certificate, "FILE", "This client's certificate, in place of a token", &connection.certificate_file,
         "certificate_file", Path::input},
        {option::key, "FILE", "The private key of that certificate", &connection.key_file, "key_file", Path::input},
        {option::retries, "N", fmt::format("Start a dropped batch over up to N times (default: {})", Connection().retries),
         number(connection.retries, 0, 1000)},
        {option::checkpoint, "FOLDER",
         "Keep finished batches here until the check ends (default: ~/.local/state/blindfit/checkpoints)",
         &connection.checkpoint_folder, "checkpoint_folder", Path::other}});
}

std::vector<Setting> model_table(ModelOptions& model) {
    return members_of("ModelOptions", {
        {option::net, "NAME", "Choose one of several nets or processes in the file", &model.net},
        {option::silent, "LABEL", "Treat this label as silent", &model.silent_labels, "silent_labels"},
        {option::initial_marking, "PLACE[=N]", "Replace the file's initial marking", &model.initial_marking},
        {option::final_marking, "PLACE[=N]", "Replace the file's final marking", &model.final_marking},
        {option::literal_labels, "", "Keep a +complete that ends every label", &model.literal_labels},
        {option::all_pools, "", "Read a BPMN collaboration as one process, with its message flows", &model.all_pools},
        {option::visible_events, "", "Treat named BPMN events as activities", &model.visible_events},
        {option::public_names, "FILE", "Publish activities under other names: two columns, the model's name and the public "
         "one", &model.public_names, "", Path::input},
        {option::publish, "NAME", "Publish this activity, and hide all that are not listed", names(model.published), "published"}});
}

std::vector<Setting> compile_table(Net& net) {
    return members_of("Net", {
        {option::disclose, "LEVEL", "What the log owner learns (default: counters)", one_of(net.disclosure), "disclosure"},
        {option::counting, "RULES", "How tokens are counted (default: standard)", one_of(net.counting)},
        {option::token_cap, "N", fmt::format("Freeze a place's tokens above N (default: {})", default_token_cap),
         number(net.token_cap, 1, max_tokens)}});
}

std::vector<Setting> offer_table(ServeOptions& offer) {
    return members_of("ServeOptions", {
        {option::name, "NAME", "What the log owner sees the model called (default: model)", word(offer.name)},
        {option::shape, "FILE", "Pad the program to this shape, from 'blindfit shape'", &offer.shape_file, "shape_file",
         Path::input},
        {option::engine, "NAME", "An engine that clients may use (default: bfv); tfhe's results can confirm a guessed net",
         some_of(offer.engines, {"bfv", "tfhe"}), "engines", Path::none, "engines"},
        {option::method, "NAME", "A method that clients may use (default: replay); alignments show more of the net",
         some_of(offer.methods, choices_of(Method()).names), "methods", Path::none, "methods"}});
}

std::vector<Setting> server_table(ServeOptions& server) {
    return members_of("ServeOptions", {
        {option::config, "FILE", "TLS, clients, models and limits, as 'blindfit init' writes them", &server.config_file,
         "config_file", Path::input},
        {option::listen, "HOST:PORT", "Where to listen (default: 127.0.0.1:7461); port 0 picks a free one", &server.listen},
        {option::web, "ADDRESS", "Let browsers in there too: wss://HOST:PORT, or ws:// on loopback", &server.web},
        {option::metrics, "HOST:PORT", "Serve Prometheus metrics there, at /metrics", &server.metrics}});
}
// clang-format on

}  // namespace

std::vector<Setting> Settings::table(Group group) {
    switch (group) {
        case Group::log:
            return log_table(options.reading);
        case Group::run:
            return run_table(options.check);
        case Group::connection:
            return connection_table(connection);
        case Group::model:
            return model_table(net.reading);
        case Group::compile:
            return compile_table(net);
        case Group::offer:
            return offer_table(serving);
        case Group::server:
            break;
    }
    return server_table(serving);
}

}  // namespace blindfit
