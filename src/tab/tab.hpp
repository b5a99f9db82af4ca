#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>

#include "check/check.hpp"
#include "json/reader.hpp"
#include "report/saved_result.hpp"
#include "tab/line.hpp"
#include "tab/log_files.hpp"

namespace blindfit::tab {

/// The state of one open page: what Job is to the other front ends, for a caller with no threads, files or waiting.
/// Each function takes a request and some bytes, and gives JSON or bytes; web/shared/types.js has their forms.
/// All throw Error, with options named by their flags.
class Tab {
public:
    /// Calls the function that the request's member "do" names.
    [[nodiscard]] std::string call(const JsonField& request, std::string bytes);

private:
    struct Request {
        const JsonField& fields;
        std::string bytes;
    };

    // The inputs.
    std::string invite(Request& request);
    std::string add_log_file(Request& request);
    std::string set_earlier(Request& request);
    std::string read_log(Request& request);
    std::string read_map(Request& request);
    std::string write_map(Request& request);
    std::string plan(Request& request);

    // The line.
    std::string ask_offer(Request& request);
    std::string offered(Request& request);
    std::string next_batch(Request& request);
    std::string attempt(Request& request);
    std::string send(Request& request);
    std::string receive(Request& request);
    std::string work_ahead(Request& request);
    std::string fail(Request& request);

    // The result.
    std::string finish(Request& request);
    std::string format(Request& request);

    [[nodiscard]] const rpc::OfferedModel& model_for(const JsonField& request, Method method) const;
    [[nodiscard]] double share_done() const;

    std::optional<rpc::Invitation> invitation_;
    rpc::Offer offer_;
    LogFiles files_;
    std::shared_ptr<const CheckResult> earlier_;

    std::shared_ptr<const EventLog> log_;
    rpc::OfferedModel model_;
    std::optional<Check> check_;
    std::vector<double> weights_;  ///< Each batch's share of the work.
    /// For each check that was begun, by what a checkpoint is bound to. What was paid for stays while the tab is open.
    std::map<std::string, std::vector<BatchResult>> kept_;
    std::vector<BatchResult>* results_ = nullptr;

    std::optional<Line> line_;
    std::optional<std::size_t> batch_;  ///< That the line runs.
    std::optional<SavedResult> saved_;
};

}  // namespace blindfit::tab
