// What a job takes from the checkpoints of an earlier run.

#include <fmt/ranges.h>

#include <filesystem>

#include "core/secrets.hpp"
#include "core/sha256.hpp"
#include "description/description_json.hpp"
#include "job/job.hpp"
#include "options/settings.hpp"

namespace blindfit {

void Job::find_checkpoints(const Connection& connection, const std::optional<std::string>& model_name) {
    try {
        checkpoint_folder_ =
            connection.checkpoint_folder ? *connection.checkpoint_folder : state_folder() + "/checkpoints";
    } catch (const Error& error) {
        tell({warning(fmt::format("finished batches are not kept for a restart: {}", error.what()))});
        return;
    }
    Settings settings;
    settings.options.check = options_.check;
    settings.options.check.expect_model.reset();
    seal_name_ = sha256(fmt::format("{} {} {} {} {}", log_.sha256, *server_, model_name.value_or(""),
                                    settings.recorded(Group::run), options_.check.recorded_options)) +
                 "-model";
}

void Job::resume() {
    if (!checkpoint_folder_) {
        return;
    }
    checkpoints_.emplace(
        *checkpoint_folder_, rpc::binding_of(*check_, *server_), check_->batches(),
        [this](const Note& note) { tell({note}); }, Checkpoints::Seal{seal_name_, to_json(check_->model())});
    results_.resize(check_->batches().size());
    for (std::size_t batch = 0; batch < results_.size(); ++batch) {
        results_[batch] = checkpoints_->load(batch).value_or(BatchResult());
    }
}

bool Job::resume_finished(const std::function<void(const ModelDescription&)>& require_agreed) {
    const std::string path = checkpoint_folder_.value_or("") + "/" + seal_name_;
    if (std::error_code ignored; !checkpoint_folder_ || !std::filesystem::exists(path, ignored)) {
        return false;
    }
    try {
        const ModelDescription model = parse_description(read_file(path, max_description_bytes), path);
        require_agreed(model);
        check_.emplace(log_, model, options_.check, true, earlier_);
    } catch (const Error&) {
        return false;  // It is damaged, or another model is wanted now.
    }
    resume();
    if (!pending().empty()) {
        checkpoints_.reset();
        return false;
    }
    tell(check_->warnings());
    return true;
}

}  // namespace blindfit
