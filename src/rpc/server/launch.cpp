#include "rpc/server/launch.hpp"

#include <algorithm>
#include <tuple>

#include "core/option.hpp"
#include "core/text.hpp"
#include "core/wording.hpp"
#include "serving/offer.hpp"

namespace blindfit::rpc {
namespace {

/// The reason may quote a net, and then stays out of the log.
void log_failed_reload(const Journal& journal, const Error& error, const std::string& model) {
    const bool is_safe = model.empty() || error.code() == ErrorCode::io;
    journal.error("reload", {{"model", model},
                             {"reason", is_safe ? error.what()
                                                : "the model cannot be served; 'blindfit inspect' on the configuration "
                                                  "says why"},
                             {"outcome", "the models are as they were"}});
}

std::vector<std::string> tell_of_changes(const std::vector<PreparedModel>& before,
                                         const std::vector<PreparedModel>& now, const Journal& journal) {
    const auto name_of_model = [](const PreparedModel& model) { return model.description().name; };
    std::vector<std::string> news;
    for (auto model = now.begin(); model != now.end(); ++model) {
        const std::string name = name_of_model(*model);
        const auto old = std::ranges::find(before, name, name_of_model);
        if (old == before.end() || std::ranges::find(now, name, name_of_model) != model) {
            continue;
        }
        std::vector<std::string> added;
        std::ranges::set_difference(model->hidden, old->hidden, std::back_inserter(added));
        const bool stays = old->description().fingerprint == model->description().fingerprint;
        const std::string change =
            stays ? "the fingerprint stays"
                  : "the fingerprint changes, so send each client a new invitation from 'blindfit clients rotate'";
        if (!added.empty()) {
            const std::string reason =
                fmt::format("{} newly hidden, which 'blindfit inspect' on the configuration lists; {}",
                            counted(added.size(), "step is", "steps are"), change);
            journal.warn("reload", {{"model", name}, {"reason", reason}});
            news.push_back(fmt::format("model {} now hides {}; {}", name, quote_some(added, added.size()), change));
        } else if (!stays) {
            journal.warn("reload", {{"model", name}, {"reason", change}});
        }
    }
    return news;
}

auto what_takes_a_restart(const ServerOptions& options) {
    return std::tuple(options.listen, options.web, options.metrics, options.ledger, options.limits,
                      options.tls.has_value());
}

}  // namespace

Launch::Launch(ServeOptions given, std::string default_listen, StopFlag stop)
    : given_(std::move(given)), default_listen_(std::move(default_listen)) {
    const Config config = read();
    std::vector<std::string> coming(config.models.size());
    std::ranges::transform(config.models, coming.begin(), &ServeOptions::name);
    first_options_ = config.options;
    server_.emplace(config.options, coming);
    for (const ServeOptions& offer : config.models) {
        std::ranges::move(prepare_offer(offer, config.salt_file, stop), std::back_inserter(models_));
        coming.erase(coming.begin());
        server_->offer(models_, coming);
    }
}

Config Launch::read() const {
    if (!given_.net && !given_.config_file) {
        throw Error(ErrorCode::invalid_usage,
                    compose("there is nothing to serve; give {} or {}", option::model, option::config));
    }
    Config config = given_.config_file ? read_config(*given_.config_file) : Config{{default_listen_}};
    config.options.listen = given_.listen.value_or(config.options.listen);
    config.options.metrics = given_.metrics ? given_.metrics : config.options.metrics;
    config.options.web = given_.web ? given_.web : config.options.web;
    config.options.quiet = given_.quiet;
    if (config.tls) {
        config.options.tls = read_identity(config.tls->certificate, config.tls->key, "run 'blindfit renew'");
    }
    if (given_.net) {
        config.models = {given_};
    }
    if (config.models.empty()) {
        throw Error(ErrorCode::invalid_usage,
                    compose("there is no model to serve; give {}, or list one under \"models\"", option::model));
    }
    return config;
}

std::vector<std::string> Launch::reload(StopFlag stop) {
    const std::lock_guard lock(mutex_);
    std::string model_at_hand;
    try {
        const Config config = read();
        if (config.options.tls && first_options_.tls) {
            server_->show(*config.options.tls);  // A faulty model must not hold up a renewal.
        }
        std::vector<PreparedModel> models;
        for (const ServeOptions& offer : config.models) {
            model_at_hand = offer.name;
            std::ranges::move(prepare_offer(offer, config.salt_file, stop), std::back_inserter(models));
        }
        model_at_hand.clear();
        server_->offer(models);
        std::vector<std::string> news = tell_of_changes(models_, models, server_->journal());
        models_ = std::move(models);
        if (what_takes_a_restart(config.options) != what_takes_a_restart(first_options_)) {
            server_->journal().warn("reload", {{"reason",
                                                "a new address, ledger or limit, and turning TLS on or off, "
                                                "take effect only after a restart"}});
        }
        server_->journal().info("reload", {{"outcome", "ok"}});
        return news;
    } catch (const Error& error) {
        if (error.code() != ErrorCode::cancelled) {
            log_failed_reload(server_->journal(), error, model_at_hand);
        }
        throw;
    }
}

Notes Launch::notes() const {
    const std::lock_guard lock(mutex_);
    return notes_on(models_);
}

}  // namespace blindfit::rpc
