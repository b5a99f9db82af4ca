// A job's first stage: reading the inputs, and reaching the model owner.

#include <fmt/ranges.h>

#include <future>

#include "core/option.hpp"
#include "core/secrets.hpp"
#include "core/sha256.hpp"
#include "core/text.hpp"
#include "engine/both_parties/both_parties.hpp"
#include "job/job.hpp"
#include "options/settings.hpp"
#include "rpc/client/client.hpp"
#include "serving/offer.hpp"

namespace blindfit {
namespace {

rpc::Client client_for(const Connection& connection, EngineKind kind, rpc::ClientHooks hooks) {
    const LogOwnerEngine& engine = log_owner_engine(kind);
    if (!engine.encrypts()) {
        throw Error(ErrorCode::invalid_usage,
                    compose("{} would show the server the log; leave it out, or give the net with {}",
                            option::engine.with("clear"), option::model));
    }
    engine.require_built();
    return rpc::Client(connection, std::move(hooks));
}

PreparedModel prepare_here(const Model& model, const Net& net, Method method, EngineKind engine, StopFlag stop) {
    log_owner_engine(engine).require_built();
    Terms terms{.name = model.name, .compile = compile_options_of(net, stop), .engine = engine};
    terms.compile.method = method;
    return {model.net, terms};
}

BatchRunner runner_for(const PreparedModel& model) {
    // Here one order of places serves the whole run, so that the markings of all variants can be compared.
    return
        [engine = model.engine(), program = model.program_for_batch()](const Batch& batch, const Progress& progress) {
            return run_both_parties(engine, program, batch, progress);
        };
}

/// Only a net at hand may decide how the log is read: a server's labels must not change what is sent.
void match_lifecycle_labels(Model& model, LogOptions& reading) {
    if (model.lifecycle_labels && reading.match_lifecycle_labels && reading.lifecycle == Lifecycle::complete) {
        reading.lifecycle = Lifecycle::label;
        model.notes.push_back(
            {Note::Level::note,
             compose("the model's labels hold lifecycle words, so events are named activity+lifecycle, as with {}",
                     option::lifecycle.with("label"))});
    }
}

/// On a command line, commas part the names in a value, unless the whole value is an activity of the log.
std::vector<std::string> split_names(const std::vector<std::string>& values, const EventLog& log) {
    std::vector<std::string> names;
    for (const std::string& value : values) {
        const bool whole = log.activity_called(normalise_label(value)).has_value();
        for (std::size_t start = 0; start <= value.size();) {
            const std::size_t end = whole ? value.size() : std::min(value.find(',', start), value.size());
            names.push_back(normalise_label(value.substr(start, end - start)));
            start = end + 1;
        }
    }
    return names;
}

}  // namespace

Job::Job(LogFiles log, const NetOrConnection& model, const Options& options, FrontEnd front_end)
    : options_(options), front_end_(std::move(front_end)) {
    std::visit([&](const auto& held) { plan_with(log, held); }, model);
    tell(check_->warnings());
}

Job::Job(LogFiles log, const ModelDescription& model, const Options& options, FrontEnd front_end)
    : options_(options), front_end_(std::move(front_end)) {
    read(log);
    tell(check_.emplace(log_, model, options_, earlier_, ModelSource::files).warnings());
}

void Job::read(LogFiles log) {
    if (const auto& path = options_.check.reuse) {
        earlier_ = std::make_shared<const CheckResult>(read_result({*path}).result);
    }
    LogContext context;
    if (model_) {
        std::ranges::set_difference(model_->net.activities(), model_->silent_events,
                                    std::back_inserter(context.activities));
    }
    log_ = read_log_files(log, options_.reading, context);
    tell(log_.notes);
    if (front_end_.spelling == Spelling::command) {
        options_.check.end_activities = split_names(options_.check.end_activities, log_);
    }
}

void Job::plan_with(LogFiles log, const Net& net) {
    model_ = read_net(net);
    match_lifecycle_labels(*model_, options_.reading);
    if (model_->lifecycle_labels) {
        options_.check.recorded_options["lifecycle"] = name_of(options_.reading.lifecycle);
    }
    warn_of_idle_options(net, {options_.check.method}, model_->notes);
    tell(model_->notes);
    token_cap_ = net.token_cap;
    Settings settings{.net = net};
    options_.check.recorded_options.merge(settings.recorded(Group::model));
    options_.check.recorded_options.merge(settings.recorded(Group::compile));

    // The net compiles while the log is read.
    std::atomic<bool> abandoned = false;
    auto compiling = std::async(std::launch::async, [&] {
        return prepare_here(*model_, net, options_.check.method, options_.check.engine, &abandoned);
    });
    try {
        read(log);
        while (compiling.wait_for(std::chrono::milliseconds(50)) != std::future_status::ready) {
            throw_if_stopped(options_.reading.stop);
        }
    } catch (...) {
        abandoned = true;
        throw;
    }
    const PreparedModel prepared = compiling.get();
    model_->notes.insert(model_->notes.end(), prepared.notes.begin(), prepared.notes.end());
    tell(prepared.notes);
    runner_ = runner_for(prepared);
    check_.emplace(log_, prepared.description(), options_, earlier_);
}

void Job::plan_with(LogFiles log, const Connection& connection) {
    const rpc::Client client = client_for(connection, options_.check.engine,
                                          {options_.reading.stop, [this](const Note& note) { tell({note}); }});
    read(log);
    const std::optional<rpc::Invitation>& invitation = client.endpoint().invitation;
    Remote remote{client.endpoint().server, connection.model_name,
                  invitation ? std::optional(invitation->models) : std::nullopt};
    open_checkpoints(connection, remote);
    if (checkpoints_ && resume_finished(remote)) {
        return;
    }
    remote.offer = client.offer();
    check_.emplace(log_, remote, options_, earlier_, checkpoints_.get());
    runner_ = [client, model = remote.choose(options_.check)](const Batch& batch, const Progress& progress) {
        return client.run(model, batch, progress);
    };
}

void Job::open_checkpoints(const Connection& connection, const Remote& remote) {
    Settings settings{.options = {.check = with_reading_recorded(options_)}};
    settings.options.check.expect_model.reset();
    const std::string request =
        fmt::format("{} {} {} {} {}", log_.sha256, remote.address, remote.wanted_model().value_or(""),
                    settings.recorded(Group::run), settings.options.check.recorded_options);
    try {
        checkpoints_ = std::make_shared<Checkpoints>(
            connection.checkpoint_folder ? *connection.checkpoint_folder : state_folder() + "/checkpoints",
            sha256(request) + "-model", [this](const Note& note) { tell({note}); });
    } catch (const Error& error) {
        tell({warning(fmt::format("finished batches are not kept for a restart: {}", error.what()))});
    }
}

bool Job::resume_finished(Remote remote) {
    try {
        remote.offer.models = {{checkpoints_->sealed_model(), name_of(options_.check.engine)}};
        return check_.emplace(log_, remote, options_, earlier_, checkpoints_.get()).pending().empty();
    } catch (const Error&) {
        return false;  // There is no seal, or another model is wanted now.
    }
}

BatchResult run_batch(const NetOrConnection& model, const ModelDescription& description, EngineKind engine,
                      const Batch& batch, StopFlag stop) {
    const NoCoreDump no_core_dump;
    const Progress poll = [&](double /*share*/) { throw_if_stopped(stop); };
    if (const auto* connection = std::get_if<Connection>(&model)) {
        return client_for(*connection, engine, {stop}).run({description, name_of(engine)}, batch, poll);
    }
    const Net& net = std::get<Net>(model);
    const PreparedModel prepared = prepare_here(read_net(net), net, description.method, engine, stop);
    if (prepared.description() != description) {
        throw Error(ErrorCode::refused,
                    "a worker compiled the net to another program; install the same version of blindfit on each");
    }
    return runner_for(prepared)(batch, poll);
}

}  // namespace blindfit
