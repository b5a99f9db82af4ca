#include "offline/log_owner/log_owner.hpp"

#include <fmt/format.h>

#include "blindfit/error.hpp"
#include "check/log_json.hpp"
#include "description/description_json.hpp"
#include "json/reader.hpp"
#include "json/writer.hpp"

namespace blindfit::offline {
namespace {

EventLog log_of(const JsonField& fields) {
    EventLog log{.name = fields["log_name"].text(),
                 .sha256 = fields["log_sha256"].text(),
                 .activities = fields["activities"].texts(),
                 .attribute_names = fields["attribute_names"].texts()};
    log.variants = fields["variants"].list([&](const JsonField& trace) {
        return trace.list([&](const JsonField& event) { return ActivityId{event.position(log.activities.size())}; });
    });
    log.cases = fields["cases"].list([&](const JsonField& each) {
        if (each.at(2).size() != log.attribute_names.size()) {
            each.fail("has the wrong number of attributes");
        }
        Case read{each.at(0).text(), each.at(1).position(log.variants.size()), each.at(2).texts()};
        if (each.size() > 3) {  // A ticket of release 0.1 has no times, and no log names.
            read.start = read_time(each.at(3));
            read.times = read_times(each.at(4), log.variants[read.variant]);
        }
        read.end = each.size() > 5 ? read_time(each.at(5)) : no_time;
        return read;
    });
    if (fields.has("log_names")) {
        log.log_names = read_log_names(fields["log_names"]);
        log.unchecked = read_unchecked(fields);
        log.dropped_events = fields["dropped_events"].count();
    }
    log.end = fields.has("log_end") ? read_time(fields["log_end"]) : no_time;
    log.notes = fields["notes"].list([](const JsonField& note) {
        return Note{note.at(0).boolean() ? Note::Level::warning : Note::Level::note, note.at(1).text()};
    });
    return log;
}

}  // namespace

std::string write_ticket(const Check& check, std::uint64_t request_bytes) {
    const EventLog& log = check.log();
    const CheckOptions& options = check.options();
    const auto trace_json = [](const Trace& trace) {
        return json_array(trace, [](ActivityId id) { return index_of(id); });
    };
    const auto case_json = [](const Case& each) {
        return std::vector{json_of(each.id),    json_of(each.variant), json_of(each.attributes),
                           json_of(each.start), json_of(each.times),   json_of(each.end)};
    };
    const auto note_json = [](const Note& note) {
        return std::vector{json_of(note.level == Note::Level::warning), json_of(note.text)};
    };
    JsonObject fields;
    fields.add("description", to_json(check.model()))
        .add("request_bytes", request_bytes)
        .add("log_name", log.name)
        .add("log_sha256", log.sha256)
        .add("activities", log.activities)
        .add("variants", json_array(log.variants, trace_json))
        .add("attribute_names", log.attribute_names)
        .add("cases", json_array(log.cases, case_json))
        .add("log_names", log.log_names)
        .add("dropped_events", log.dropped_events)
        .add("unchecked_cases", unchecked_json(log.unchecked))
        .add("notes", json_array(log.notes, note_json))
        .add("ongoing", options.ongoing)
        .add("end_activities", options.end_activities)
        .add("recorded_options", options.recorded_options);
    if (options.idle_days) {
        fields.add("idle_days", options.idle_days).add("log_end", log.end);
    }
    if (options.lanes) {
        fields.add("lanes", options.lanes);
    }
    if (options.pad_steps) {
        fields.add("pad_steps", options.pad_steps);
    }
    return fields.finish().text;
}

Ticket read_ticket(const Envelope& file) {
    try {
        const JsonDocument document(file.parts[1]);
        const JsonField fields = document.root();
        const auto if_set = [&](const char* name) {
            return fields.has(name) ? std::optional(fields[name].count(max_steps)) : std::nullopt;
        };
        return {log_of(fields),
                parse_description(fields["description"].text(), "its description"),
                {.engine = EngineKind::tfhe,
                 .lanes = if_set("lanes"),
                 .pad_steps = if_set("pad_steps"),
                 .ongoing = fields["ongoing"].boolean(),
                 .end_activities = fields["end_activities"].texts(),
                 .recorded_options = fields["recorded_options"].pairs(),
                 .idle_days = fields.has("idle_days") ? std::optional(fields["idle_days"].count()) : std::nullopt},
                fields["request_bytes"].count()};
    } catch (const Error& error) {
        throw Error(ErrorCode::invalid_file,
                    fmt::format("{}: this ticket file is malformed: {}; make a new request with 'blindfit encrypt'",
                                file.name, error.what()));
    }
}

}  // namespace blindfit::offline
