#include "cli/check/remote_source.hpp"

#include <fmt/ranges.h>

#include "cli/options.hpp"
#include "cli/shell/signals.hpp"
#include "core/text.hpp"
#include "core/wording.hpp"
#include "rpc/client/checkpoint.hpp"
#include "rpc/client/client.hpp"
#include "rpc/common/secrets.hpp"

namespace blindfit::cli {
namespace {

rpc::ClientOptions client_options_from(const Arguments& arguments) {
    rpc::ClientOptions options{.server = *arguments.text("--server"),
                               .ca_file = arguments.text("--ca"),
                               .token_file = arguments.text("--token-file"),
                               .certificate_file = arguments.text("--certificate"),
                               .key_file = arguments.text("--key")};
    options.retries = static_cast<int>(arguments.integer("--retries", 0, 1000).value_or(options.retries));
    return options;
}

class RemoteSource final : public ModelSource {
public:
    RemoteSource(const Arguments& arguments, EngineKind engine, const Console& console)
        : arguments_(arguments),
          engine_kind_(engine),
          console_(console),
          client_(client_options_from(arguments), {stop_flag(), warning_hook()}) {}

    ~RemoteSource() override {
        // Every batch ran and still there is no result, so the answers are no good. The next run must not find them.
        if (checkpoint_ && !has_result_ && checkpoint_->has_run(batches_)) {
            checkpoint_->discard();
        }
    }

    [[nodiscard]] ModelDescription description() override {
        offer_ = client_.offer();
        model_ = rpc::choose_model(offer_, arguments_.text("--model-name"), name_of(engine_kind_));
        return model_.description;
    }

    [[nodiscard]] const Engine& engine(const Check& check) override {
        remote_ = client_.engine(model_);
        batches_ = check.batches().size();
        std::vector<bool> finished(batches_);
        if (const std::optional<std::string> folder = checkpoint_folder()) {
            checkpoint_.emplace(*remote_, *folder, binding(check), warning_hook());
            finished = checkpoint_->finished(check.batches());
        }
        for (std::size_t i = 0; i < batches_; ++i) {
            lanes_needed_ += finished[i] ? 0 : check.batches()[i].plan.lanes;
            batches_kept_ += finished[i] ? 1 : 0;
        }
        if (arguments_.has("--dry-run") && offer_.lanes_left && *offer_.lanes_left < lanes_needed_) {
            console_.warn("the quota is too low for this check");
        }
        return checkpoint_ ? *checkpoint_ : *remote_;
    }

    [[nodiscard]] std::string dry_run_details() override {
        std::string text = "Models on offer\n";
        for (const auto& [model, engine] : offer_.models) {
            text += fmt::format("  {} ({}): {}, {} counting, discloses {}, {}\n", model.name, engine,
                                counted(model.activities.size(), "activity", "activities"), name_of(model.counting),
                                name_of(model.disclosure), printable(model.fingerprint));
        }
        return text + fmt::format("Quota\n  {}; this check takes {}\n",
                                  offer_.lanes_left ? counted(*offer_.lanes_left, "lane") + " left" : "no limit",
                                  counted(lanes_needed_, "lane"));
    }

    [[nodiscard]] JsonText dry_run_json() override {
        const auto entry = [](const rpc::OfferedModel& model) {
            return JsonObject()
                .add("name", model.description.name)
                .add("engine", model.engine)
                .add("counting", name_of(model.description.counting))
                .add("disclosure", name_of(model.description.disclosure))
                .add("fingerprint", model.description.fingerprint)
                .finish();
        };
        return JsonObject()
            .add("models", json_array(offer_.models, entry))
            .add("lanes_left", offer_.lanes_left)
            .add("lanes_needed", lanes_needed_)
            .finish();
    }

    void before_run(const Check& /*check*/) override {
        rpc::require_quota(offer_, lanes_needed_);
        if (batches_kept_ > 0) {
            console_.note(fmt::format("resuming: an earlier run finished {} of {}", batches_kept_,
                                      counted(batches_, "batch", "batches")));
        }
    }

    void complete(SavedResult& saved, bool /*wants_net*/) override {
        saved.result.evidence.options["server"] = *arguments_.text("--server");
        has_result_ = true;
    }

    void delivered() override {
        if (checkpoint_) {
            checkpoint_->discard();
        }
    }

private:
    [[nodiscard]] std::function<void(const std::string&)> warning_hook() const {
        return [&console = console_](const std::string& text) { console.warn(text); };
    }

    [[nodiscard]] std::optional<std::string> checkpoint_folder() const {
        if (arguments_.has("--checkpoint") || batches_ == 1) {
            return arguments_.text("--checkpoint");
        }
        try {
            return rpc::state_folder() + "/checkpoints";
        } catch (const Error& error) {
            console_.warn(fmt::format("finished batches are not kept for a restart: {}", error.what()));
            return std::nullopt;
        }
    }

    /// A batch of another log, or under other options, can be equal to ours just because the model lacks what tells
    /// them apart, or because none of its cases is ongoing. Using it would show the server that.
    [[nodiscard]] std::string binding(const Check& check) const {
        return fmt::format("{} {} {} {}", check.log().sha256, rpc::digest_of(model_), *arguments_.text("--server"),
                           check.evidence().options);
    }

    Arguments arguments_;
    EngineKind engine_kind_;
    const Console& console_;
    rpc::Client client_;
    rpc::Offer offer_;
    rpc::OfferedModel model_;
    std::unique_ptr<Engine> remote_;
    std::optional<rpc::CheckpointedEngine> checkpoint_;
    std::size_t batches_ = 0;
    std::size_t batches_kept_ = 0;
    std::uint64_t lanes_needed_ = 0;
    bool has_result_ = false;
};

}  // namespace

OptionGroup server_options() {
    return {"A model on a server",
            {{"--server", "HOST:PORT", "Check against a model owner's server, in place of --model"},
             {"--model-name", "NAME", "Choose one of several models on offer"},
             {"--ca", "FILE", "Trust this authority for the server's certificate (default: the system's)", Path::input},
             {"--token-file", "FILE", "This client's token (default: the variable BLINDFIT_TOKEN)", Path::input},
             {"--certificate", "FILE", "This client's certificate, in place of a token", Path::input},
             {"--key", "FILE", "The private key of that certificate", Path::input},
             {"--retries", "N",
              fmt::format("Start a dropped batch over up to N times (default: {})", rpc::ClientOptions().retries)},
             {"--checkpoint", "FOLDER",
              "Keep finished batches here until the check ends (default: ~/.local/state/blindfit/checkpoints)",
              Path::other}}};
}

std::unique_ptr<ModelSource> remote_model_source(const Arguments& arguments, EngineKind engine,
                                                 const Console& console) {
    if (arguments.has("--model")) {
        throw Error(ErrorCode::invalid_usage,
                    "--model and --server do not go together; choose among a server's models with --model-name");
    }
    if (engine == EngineKind::clear) {
        throw Error(ErrorCode::invalid_usage,
                    "--engine clear would show the server the log; leave it out, or give the net with --model");
    }
    for (const OptionGroup& group : {model_options(), compile_options()}) {
        arguments.refuse(group, "is the model owner's choice, and does not go with --server");
    }
    return std::make_unique<RemoteSource>(arguments, engine, console);
}

}  // namespace blindfit::cli
