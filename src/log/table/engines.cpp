#include "log/table/survey.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "log/labels/near_match.hpp"
#include "log/time/time_shapes.hpp"

namespace blindfit {
namespace {

// The sources are Camunda 7's ActivityInstanceState, ActivityTypes and HistoricActivityInstance; Camunda 8's search of
// element instances, and its ProcessInstanceIntent; and Flowable's ActivityInstance.
constexpr std::array<EngineForm, 5> engine_forms{{
    {"Camunda 7", "actinststate", "", "0 1 3 4 none", "", "2 canceled", ""},
    {"Camunda 7's REST API", "canceled cancelled", "processinstanceid completescope",
     "false f 0 no n none falsch faux falso", "", "true t 1 yes y wahr vrai verdadero vero", ""},
    {"Flowable or Camunda 7", "deletereason", "", "none completed", "", "*", ""},
    {"Zeebe", "intent", "", "elementcompleted", "elementactivated", "elementterminated", "*"},
    {"Camunda", "state", "processinstancekey flownodeid taskdefinitionkey taskdefkey", "completed",
     "active incident init created creating assigning updating updated completing canceling",
     "terminated canceled deleted failed", ""},
}};

constexpr std::string_view usual_types =
    "usertask servicetask scripttask sendtask receivetask manualtask businessruletask callactivity startevent endevent "
    "noneendevent exclusivegateway parallelgateway sequenceflow";

}  // namespace

std::string_view EngineForm::lifecycle(std::string_view value) const {
    const auto number = parse_decimal(value);
    const std::string own = is_missing_value(value) ? "none" : number ? fmt::format("{}", *number) : fold_name(value);
    for (const std::string& word : {own, {own == "none" ? "" : "*"}}) {
        for (const auto& [listed, meaning] :
             {std::pair(completed, "complete"), {started, "start"}, {cancelled, "cancelled"}, {other, "other"}}) {
            if (is_listed(word, listed)) {
                return meaning;
            }
        }
    }
    return "";
}

void find_engine(const Survey& survey, const LogOptions& options, Layout& layout) {
    // Flattened JSON has headers such as "_source.value.intent".
    const auto ends = [&](std::string_view names, std::size_t column) {
        return std::ranges::any_of(
            words_of(names), [name = fold_name(survey.header(column))](auto& end) { return name.ends_with(end); });
    };
    Survey::Positions columns(options.lifecycle_column == "none" ? 0 : survey.head().headers.size());
    std::iota(columns.begin(), columns.end(), 0);
    for (const std::size_t column : columns) {
        const auto has_type = [&](const auto& row) { return is_listed(fold_name(row[column]), usual_types); };
        const bool has_types =
            column != layout.activity && ends("type", column) && std::ranges::any_of(survey.head().sample, has_type);
        layout.kind = has_types ? column : layout.kind;
        layout.start_order = ends("transactionorder", column) ? column : layout.start_order;
    }
    for (const EngineForm& form : engine_forms) {
        const bool is_marked = std::ranges::any_of(columns, [&](std::size_t at) { return ends(form.marks, at); });
        for (const std::size_t column : columns) {
            const auto is_step = [&](auto value) {
                return is_listed(form.lifecycle(value), "complete start cancelled");
            };
            // What never changes within a case may be said of the whole case.
            if (layout.engine == nullptr && layout.lifecycle.value_or(column) == column && column != layout.activity &&
                ends(form.outcome, column) &&
                (form.marks.empty() || layout.kind || (is_marked && survey.changes(column))) &&
                survey.any(column, is_step)) {
                layout.engine = &form;
                layout.lifecycle = column;
            }
        }
    }
}

NodeKind node_kind(std::string_view type) {
    if (has_word(type, "gateway flow body") || fold_name(type) == "process") {
        return NodeKind::other;
    }
    const bool is_event = has_word(type, "event boundary intermediate process subprocess transaction");
    return is_event && !has_word(type, "task") ? NodeKind::event : NodeKind::task;
}

}  // namespace blindfit
