// A tab's requests up to the plan.

#include <fmt/ranges.h>

#include <algorithm>

#include "core/text.hpp"
#include "log/event_log.hpp"
#include "log/labels/activity_map.hpp"
#include "log/labels/near_match.hpp"
#include "options/settings.hpp"
#include "options/spelling.hpp"
#include "report/preview.hpp"
#include "saved_result/result_members.hpp"
#include "tab/file_kind.hpp"
#include "tab/tab.hpp"

namespace blindfit::tab {
namespace {

Options options_in(const JsonField& request) {
    Settings settings;
    read_settings(request["options"], {Group::log, Group::run}, settings,
                  [](const JsonField& path) -> std::string { path.fail("is a path, and a page has none"); });
    settings.options.check.engine = EngineKind::bfv;
    return settings.options;
}

/// Null if the work succeeds.
template <typename Work>
JsonText problem_with(const Work& work) {
    try {
        work();
        return {};
    } catch (const Error& error) {
        return json_of(spell(message_of(error), Spelling::page));
    }
}

JsonText log_summary(const EventLog& log, const ModelDescription& model) {
    constexpr std::size_t most_listed = 500;  // A wrong column can make every event an activity of its own.
    const LogSize size = size_of(log);
    const auto activity_json = [&](const auto& entry) {
        const bool is_known = std::ranges::binary_search(model.activities, entry.first);
        return JsonObject()
            .add("name", entry.first)
            .add("events", entry.second)
            .add("matches",
                 is_known ? std::vector<std::string>() : likely_matches(entry.first, model.activities, log.activities))
            .finish();
    };
    return JsonObject()
        .add("cases", log.cases.size())
        .add("events", size.events)
        .add("variants", log.variants.size())
        .add("activity_count", size.activities.size())
        .add("activities",
             json_array(std::span(size.activities).first(std::min(size.activities.size(), most_listed)), activity_json))
        .add("notes", spelt(log.notes, Spelling::page))
        .finish();
}

/// Which cases a check covers, and how many of them have an activity that the model lacks.
JsonText scope_json(const Check& check) {
    const EventLog& log = check.log();
    std::vector<bool> is_matched;
    is_matched.reserve(log.activities.size());
    for (const std::string& name : log.activities) {
        is_matched.push_back(std::ranges::binary_search(check.model().activities, name));
    }
    const std::vector<std::size_t> cases = size_of(log).cases;
    const auto has_match = [&](ActivityId activity) -> bool { return is_matched[index_of(activity)]; };
    std::size_t unmatched_cases = 0;
    bool has_any_match = false;
    for (std::size_t variant = 0; variant < cases.size(); ++variant) {
        unmatched_cases += std::ranges::all_of(log.variants[variant], has_match) ? 0 : cases[variant];
        has_any_match = has_any_match || std::ranges::any_of(log.variants[variant], has_match);
    }
    return JsonObject()
        .add("cases", log.cases.size())
        .add("unchecked_cases", log.unchecked.size())
        .add("unmatched_cases", unmatched_cases)
        .add("has_match", has_any_match)
        .finish();
}

}  // namespace

std::string Tab::recognise(Request& request) {
    return json_of(kind_of_file(request.bytes)).text;
}

std::string Tab::invite(Request& request) {
    const std::string name = request.fields["name"].text();
    rpc::Invitation invitation = rpc::parse_invitation(request.bytes, name);
    if (!invitation.web || !invitation.token) {
        throw Error(ErrorCode::invalid_file,
                    fmt::format("{}: {}; ask the model owner for an invitation that works in a browser",
                                printable(name), invitation.web ? "has no token" : "has no address for browsers"));
    }
    line_.reset();
    check_.reset();
    offer_ = {};
    invitation_ = std::move(invitation);
    return JsonObject()
        .add("client", printable(invitation_->client))
        .add("web", invitation_->web)
        .add("subprotocol", rpc::websocket_subprotocol)
        .finish()
        .text;
}

std::string Tab::add_log_file(Request& request) {
    if (request.fields["is_first"].boolean()) {
        files_ = {};
    }
    files_.add(request.fields["name"].text(), std::move(request.bytes));
    return "null";
}

std::string Tab::set_earlier(Request& request) {
    const auto name = request.fields["name"].label();
    earlier_ = name ? std::make_shared<const CheckResult>(parse_result(request.bytes, *name).result) : nullptr;
    return "null";
}

Remote Tab::remote_for(const JsonField& request) const {
    return {invitation_.value().web.value(), request["model"].text(), invitation_->models, offer_};
}

std::string Tab::read_log(Request& request) {
    JsonText summary;
    const JsonText problem = problem_with([&] {
        const Options options = options_in(request.fields);
        summary =
            log_summary(*files_.read(options.reading), remote_for(request.fields).choose(options.check).description);
    });
    return JsonObject().add("table", files_.table()).add("log", summary).add("problem", problem).finish().text;
}

std::string Tab::read_map(Request& request) {
    NameMap map = parse_activity_map(request.bytes, request.fields["name"].text());
    for (auto& [own, theirs] : map) {
        if (is_ignore_mark(theirs)) {
            theirs = ignore_mark;
        }
    }
    return json_of(map).text;
}

std::string Tab::write_map(Request& request) {
    std::string csv = "log,model,remark\n";  // With a third column, the reader undoes what csv_field does.
    for (const auto& [own, theirs] : request.fields["map"].pairs()) {
        csv += fmt::format("{},{},\n", csv_field(own), csv_field(theirs));
    }
    return csv;
}

std::string Tab::plan(Request& request) {
    line_.reset();
    check_.reset();
    log_.reset();
    const Options options = options_in(request.fields);
    log_ = files_.read(options.reading);
    const Check& check = check_.emplace(*log_, remote_for(request.fields), options, earlier_, &kept_);
    return JsonObject()
        .add("preview", JsonText{preview_json(check, Spelling::page)})
        .add("scope", scope_json(check))
        .add("warnings", spelt(check.warnings(), Spelling::page))
        .add("finished_batches", check.batches().size() - check.pending().size())
        .add("problem", problem_with([&] { check.require_room(); }))
        .finish()
        .text;
}

}  // namespace blindfit::tab
