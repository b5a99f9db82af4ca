#pragma once

// Private conformance checking. Every function here reports bad input by throwing blindfit::Error.

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "blindfit/error.hpp"
#include "blindfit/options.hpp"

namespace blindfit {

struct SavedResult;
}  // namespace blindfit

#pragma GCC visibility push(default)
namespace blindfit {

/// A log or a model in any format that the command reads.
struct File {
    std::string path{};                    ///< With `content`, only a name for messages.
    std::optional<std::string> content{};  ///< If absent, the file is read.
};

/// A model that is at hand, with its owner's choices.
struct Net {
    File file{};
    ModelOptions reading{};
    Counting counting = Counting::standard;
    Disclosure disclosure = Disclosure::counters;
    int token_cap = default_token_cap;
};

/// A model on its owner's server.
struct Connection {
    std::string server{};                     ///< HOST:PORT. Loopback is plain text unless a certificate is named.
    std::optional<std::string> model_name{};  ///< Needed if several are on offer.
    std::optional<std::string> ca_file{};     ///< If absent, the system's authorities.
    std::optional<std::string> token_file{};  ///< If absent, the variable BLINDFIT_TOKEN.
    std::optional<std::string> certificate_file{};
    std::optional<std::string> key_file{};
    int retries = 6;  ///< Of one batch whose connection drops.
    /// Finished batches wait here until the result is safe, so that a check run again after a crash repeats none. If
    /// absent, ~/.local/state/blindfit/checkpoints.
    std::optional<std::string> checkpoint_folder{};
    /// From the model owner. It fills in what the members above leave open, and pins the model's fingerprint.
    std::optional<std::string> invitation_file{};
};

using NetOrConnection = std::variant<Net, Connection>;

struct Options {
    LogOptions reading{};  ///< Its `stop` flag ends the whole check.
    CheckOptions check{};
    /// Hears which share of the replay is done, from 0 to 1, on one thread at a time.
    std::function<void(double)> progress{};
    /// Hears each warning when it arises, on one thread at a time. Those on privacy come before anything is sent, and
    /// throwing ends the check there. If this is empty, they go to standard error.
    std::function<void(const std::string&)> warn{};
};

/// One move of an alignment. The side that does not move is absent.
struct Move {
    std::optional<std::string> log{};
    std::optional<std::string> model{};

    bool operator==(const Move&) const = default;
};

/// Where a case stands, under Method::track. docs/tracking.md explains it.
struct Order {
    std::string status{};  ///< "finished", "on track", "off track" or "stalled".
    std::optional<std::string> last_activity{};
    std::optional<std::string> last_time{};  ///< ISO 8601.
    std::optional<std::size_t> idle_days{};  ///< Until the log's last event.
    std::optional<std::int64_t> steps_left{};
    std::optional<std::string> first_deviation{};  ///< For people.
    bool best_guess = false;  ///< After a deviation, the steps left and the next activities are no more than that.
};

/// What the method does not give, or the disclosure level withholds, is absent.
struct CaseResult {
    std::string case_id{};
    bool trace_is_fit = false;
    std::optional<double> trace_fitness{};
    std::optional<std::int64_t> produced_tokens{};
    std::optional<std::int64_t> consumed_tokens{};
    std::optional<std::int64_t> missing_tokens{};
    std::optional<std::int64_t> remaining_tokens{};
    std::size_t unknown_events = 0;
    std::optional<std::vector<std::size_t>> deviating_events{};  ///< From 0: lacking tokens, log moves, or unexpected.
    std::vector<std::string> attributes{};  ///< One for each of LogOptions::kept_columns, then any mark of a reuse.
    std::optional<std::int64_t> cost{};     ///< The alignment's log moves and model moves.
    std::optional<bool> optimal{};          ///< True with a cost, except in some results of release 0.2.
    std::optional<std::vector<Move>> alignment{};
    std::optional<std::vector<std::string>> next_activities{};  ///< Of an ongoing case.
    std::optional<Order> order{};
    std::vector<std::string>
        deviating_kinds{};  ///< Under tracking, "ahead" or "out of place" for each deviating event.
};

/// One thing that went wrong in one case. docs/results.md explains the kinds.
struct Deviation {
    std::string case_id{};
    std::optional<std::size_t> position{};  ///< Of the event, from 1.
    std::optional<std::string> time{};      ///< ISO 8601.
    std::optional<std::string> activity{};  ///< By the log's own name.
    std::string kind{};                     ///< Such as "skipped" or "out of order".
    std::string detail{};                   ///< For people.
    std::vector<std::string> attributes{};  ///< As in CaseResult.
};

/// The last two are the summary for an auditor, which holds no case id, trace or activity.
enum class ResultFormat : std::uint8_t { text, json, csv, html, deviations_csv, summary_text, summary_json };

/// The outcome of a check. Copies are cheap. Its checkpoints stay until the last copy ends, and beyond if an exception
/// ends it, so that a program which fails before it has saved the result need not pay again.
class Result {
public:
    /// Reads what `format(ResultFormat::json)` or the command wrote.
    [[nodiscard]] static Result from_json(const File& file);

    [[nodiscard]] std::optional<double> log_fitness() const;
    [[nodiscard]] std::optional<double> average_trace_fitness() const;
    [[nodiscard]] double percentage_of_fitting_traces() const;
    /// In log order.
    [[nodiscard]] std::vector<CaseResult> cases() const;
    /// In log order. Every case that does not fit has at least one.
    [[nodiscard]] std::vector<Deviation> deviations() const;
    /// What was doubted, the exceptions to the usual privacy, and the activities that the model lacks. Show these.
    [[nodiscard]] std::vector<std::string> warnings() const;

    /// A check with a Net puts that net into the JSON and the page. This leaves out the net and its fingerprint.
    [[nodiscard]] Result without_net() const;

    /// As the command writes it. JSON holds everything.
    [[nodiscard]] std::string format(ResultFormat format) const;

private:
    friend Result check(std::span<const File> log, const NetOrConnection& model, const Options& options);
    explicit Result(std::shared_ptr<const SavedResult> saved) : saved_(std::move(saved)) {}

    std::shared_ptr<const SavedResult> saved_;
};

/// Checks a log against a model. With a Net, both parties run in this process.
[[nodiscard]] Result check(const File& log, const NetOrConnection& model, const Options& options = {});

/// What the command would print, in its two forms, and what it would warn of.
struct Answer {
    std::string text{};
    std::string json{};
    std::vector<std::string> warnings{};
};

/// Says what each side would learn from a check, its cost and the unmatched activities. It spends no quota, and
/// throws if the server would refuse the check.
[[nodiscard]] Answer dry_run(const File& log, const NetOrConnection& model, const Options& options = {});

/// Say how a log or a model is read, as `blindfit inspect` does.
[[nodiscard]] Answer inspect_log(const File& log, const LogOptions& reading = {});
[[nodiscard]] Answer inspect_model(const Net& net);

/// The same for one log in several files, such as a std::vector<File>. Tables may share cases.
[[nodiscard]] Result check(std::span<const File> log, const NetOrConnection& model, const Options& options = {});
[[nodiscard]] Answer dry_run(std::span<const File> log, const NetOrConnection& model, const Options& options = {});
[[nodiscard]] Answer inspect_log(std::span<const File> log, const LogOptions& reading = {});

struct ServeOptions {
    /// As for `blindfit serve --config`: TLS, clients, limits and models. Any address but loopback needs one.
    std::optional<std::string> config_file{};
    std::optional<Net> net{};  ///< Served in place of the configuration's models.
    std::string name = "model";
    std::vector<EngineKind> engines{EngineKind::bfv};
    /// HOST:PORT. If absent, the configuration's address, or else a free port on loopback.
    std::optional<std::string> listen{};
    bool quiet = true;                            ///< Log only warnings and errors to standard error.
    std::optional<std::string> shape_file{};      ///< The net's program is padded to this shape.
    std::optional<std::string> metrics{};         ///< HOST:PORT for Prometheus.
    std::vector<Method> methods{Method::replay};  ///< Those that clients may use on the net.
    std::optional<std::string> web{};  ///< ws:// or wss:// and HOST:PORT, for browsers. It needs `config_file`.
};

/// Serves models on threads of its own until it is stopped or destroyed.
class Server {
public:
    explicit Server(const ServeOptions& options);
    Server(const Server&) = delete;
    Server& operator=(const Server&) = delete;
    ~Server();

    /// HOST:PORT, for Connection::server.
    [[nodiscard]] std::string address() const;
    /// The exceptions to the usual privacy, and what the readers and the compiler doubted, which may quote the net.
    [[nodiscard]] std::vector<std::string> warnings() const;
    /// Reads the models and the certificate again, with no break for open batches. If it throws, the models stay.
    void reload();
    /// Refuses new batches, lets the open ones end, and returns.
    void stop();

private:
    struct Serving;
    std::unique_ptr<Serving> serving_;
};

}  // namespace blindfit
#pragma GCC visibility pop
