#include "check/log_json.hpp"

#include "log/time/timestamp.hpp"

namespace blindfit {

JsonText json_of(const Instant& time) {
    const std::optional<std::string> text = iso_text(time);
    return text ? json_of(std::string_view(*text)) : JsonText();
}

Instant read_time(const JsonField& field) {
    const std::optional<Instant> time = field.is_null() ? no_time : parse_time(field.text());
    if (!time) {
        field.fail("is not a time");
    }
    return *time;
}

std::vector<Instant> read_times(const JsonField& field, const Trace& trace) {
    if (field.is_null() || field.size() == 0) {
        return {};
    }
    if (field.size() != trace.size()) {
        field.fail("are not one for each event");
    }
    return field.list(read_time);
}

LogNames read_log_names(const JsonField& field) {
    LogNames names;
    for (const std::string& activity : field.names()) {
        if ((names[activity] = field[activity].texts()).empty()) {
            field[activity].fail("is empty");
        }
    }
    return names;
}

JsonText unchecked_json(const std::vector<UncheckedCase>& cases) {
    return json_array(cases, [](const UncheckedCase& each) {
        return JsonObject().add("case_id", each.id).add("events", each.events).finish();
    });
}

std::vector<UncheckedCase> read_unchecked(const JsonField& object) {
    const auto read = [](const JsonField& each) {
        return UncheckedCase{each["case_id"].text(), each["events"].count()};
    };
    return object.has("unchecked_cases") ? object["unchecked_cases"].list(read) : std::vector<UncheckedCase>();
}

}  // namespace blindfit
