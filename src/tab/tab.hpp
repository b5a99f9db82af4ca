#pragma once

#include <memory>
#include <optional>
#include <string>

#include "check/check.hpp"
#include "json/reader.hpp"
#include "saved_result/saved_result.hpp"
#include "tab/line.hpp"
#include "tab/log_files.hpp"

namespace blindfit::tab {

/// A Check with JSON, for one open page, which has no threads or files and cannot wait.
/// Each function takes a request and some bytes, and gives JSON or bytes; web/shared/types.js has their forms.
/// All throw Error.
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
    std::string recognise(Request& request);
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
    std::string zeros(Request& request);
    std::string fail(Request& request);

    // The result.
    std::string finish(Request& request);
    std::string format(Request& request);

    [[nodiscard]] Remote remote_for(const JsonField& request) const;

    std::optional<rpc::Invitation> invitation_;
    Offer offer_;
    LogFiles files_;
    std::shared_ptr<const CheckResult> earlier_;

    std::shared_ptr<const EventLog> log_;
    BatchesInMemory kept_;
    std::optional<Check> check_;

    std::optional<Line> line_;
    std::optional<std::size_t> batch_;  ///< That the line runs.
    std::optional<SavedResult> saved_;

    std::optional<ZeroMaker> maker_;  ///< All that a further Worker has.
};

}  // namespace blindfit::tab
