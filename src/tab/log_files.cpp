#include "tab/log_files.hpp"

#include <algorithm>

#include "log/read_log.hpp"
#include "log/table/layout.hpp"

namespace blindfit::tab {
namespace {

JsonText columns_json(const TableHead& head, const Layout* layout) {
    JsonObject columns;
    if (layout != nullptr) {
        columns.add("case_column", head.headers[layout->case_id]);
        columns.add("activity_column", head.headers[layout->activity]);
        columns.add("timestamp_column", layout->time ? json_of(head.headers[layout->time->column]) : JsonText());
    }
    return columns.finish();
}

JsonText table_json(const TableHead& head, const Layout* layout) {
    constexpr std::size_t shown_rows = 5;
    const std::span rows = std::span(head.sample).first(std::min(head.sample.size(), shown_rows));
    return JsonObject()
        .add("headers", head.headers)
        .add("rows", json_array(rows, std::identity()))
        .add("columns", columns_json(head, layout))
        .finish();
}

}  // namespace

void LogFiles::add(std::string name, std::string content) {
    files_.push_back({std::move(name), std::move(content)});
    log_.reset();
}

std::shared_ptr<const EventLog> LogFiles::read(const LogOptions& options) {
    // The record joins the items of a list, so those are told apart here.
    const std::string with = json_of(Settings{.options = {options}}.recorded(Group::log)).text +
                             json_of(options.activity_map).text + json_of(options.ignored_activities).text +
                             json_of(options.kept_columns).text;
    if (log_ && with == read_with_) {
        return log_;
    }
    log_.reset();
    table_ = {};
    log_ = std::make_shared<const EventLog>(read_log_files(
        files_, options, {[&](const TableHead& head, const Layout* layout) { table_ = table_json(head, layout); }}));
    read_with_ = with;
    return log_;
}

}  // namespace blindfit::tab
