#pragma once

#include <memory>
#include <string>

#include "check/check.hpp"
#include "cli/shell/command.hpp"
#include "log/read_log.hpp"
#include "report/json_text.hpp"
#include "report/saved_result.hpp"

namespace blindfit::cli {

/// The model owner, as `check` sees it: in this process or elsewhere. `check` calls these in the order given.
class ModelSource {
public:
    virtual ~ModelSource() = default;

    /// May change how the log is read. Only a source on this machine may let the model decide that.
    virtual void adjust(LogOptions& /*options*/) {}

    /// Called once, after the log is read.
    [[nodiscard]] virtual ModelDescription description() = 0;

    /// Whether `complete` can add the net's figures.
    [[nodiscard]] virtual bool has_net() const { return false; }

    /// Called once. The engine lives as long as the source.
    [[nodiscard]] virtual const Engine& engine(const Check& check) = 0;

    /// Further lines for --dry-run.
    [[nodiscard]] virtual std::string dry_run_details() { return ""; }
    /// The same, for --format json.
    [[nodiscard]] virtual JsonText dry_run_json() { return {}; }

    /// Throws if the run is not worth starting. Not called for --dry-run.
    virtual void before_run(const Check& /*check*/) {}

    /// Called once there is a result, to add what only this source knows. The net's figures take a second replay, so
    /// `wants_net` says whether any output would show them.
    virtual void complete(SavedResult& /*saved*/, bool /*wants_net*/) {}

    /// Called once the result is safely written.
    virtual void delivered() {}
};

/// Reads --model and starts to compile it on another thread.
[[nodiscard]] std::unique_ptr<ModelSource> local_model_source(const Arguments& arguments, EngineKind engine,
                                                              const Console& console);

}  // namespace blindfit::cli
