#include "log/table/survey.hpp"

#include <array>

#include "log/labels/near_match.hpp"
#include "log/table/columns.hpp"
#include "log/time/time_shapes.hpp"

namespace blindfit {
namespace {

// The sources are Camunda 7's ActivityInstanceState, ActivityTypes and HistoricActivityInstance; Camunda 8's search of
// element instances, and its ProcessInstanceIntent; and Flowable's ActivityInstance. A missing value is "none".
constexpr std::array<EngineForm, 5> engine_forms{{
    {"Camunda 7", "actinststate acttype", "actinststate", "*", "", "2", "acttype", ""},
    {"Camunda 7's REST API", "processinstanceid completescope parentactivityinstanceid", "canceled cancelled", "*", "",
     "true t 1 yes wahr vrai", "activitytype", ""},
    // Camunda 7's history of tasks is alike, and gives completion as a reason.
    {"Flowable", "procinstid processinstanceid acttype executionid taskdefkey taskdefinitionkey", "deletereason",
     "none completed", "", "*", "activitytype", "transactionorder"},
    {"Zeebe", "processinstancekey workflowinstancekey elementid bpmnelementtype", "intent", "elementcompleted",
     "elementactivated", "elementterminated", "bpmnelementtype elementtype", ""},
    {"Camunda 8", "processinstancekey flownodeid flownodename elementid elementname", "state", "completed", "*",
     "terminated canceled", "type flownodetype", ""},
}};

}  // namespace

std::string_view EngineForm::lifecycle(std::string_view value) const {
    for (const std::string& word :
         {is_missing_value(value) ? "none" : fold_name(without_zero_fraction(value)), {"*"}}) {
        for (const auto& [listed, meaning] :
             {std::pair(completed, "complete"), {started, "start"}, {cancelled, "cancelled"}}) {
            if (is_listed(word, listed)) {
                return meaning;
            }
        }
    }
    return "";
}

void find_engine(const Survey& survey, const LogOptions& options, Layout& layout) {
    const auto column_of = [&](std::string_view names) { return find_header(survey.head().headers, names); };
    for (const EngineForm& form : engine_forms) {
        if (!column_of(form.marks)) {
            continue;
        }
        layout.kind = layout.kind ? layout.kind : column_of(form.kind);
        layout.start_order = layout.start_order ? layout.start_order : column_of(form.order);
        const auto outcome = column_of(form.outcome);
        if (outcome && layout.engine == nullptr && (!options.lifecycle_column || layout.lifecycle == outcome) &&
            survey.any_row([&](const TableRow& row) { return !form.lifecycle(row.cell(*outcome)).empty(); })) {
            layout.engine = &form;
            layout.lifecycle = outcome;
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
