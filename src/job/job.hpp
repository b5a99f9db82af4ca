#pragma once

#include <mutex>
#include <optional>
#include <span>
#include <vector>

#include "blindfit/blindfit.hpp"
#include "check/check.hpp"
#include "core/secrets.hpp"
#include "job/checkpoints.hpp"
#include "log/read_log.hpp"
#include "model/read_model.hpp"
#include "options/spelling.hpp"
#include "saved_result/saved_result.hpp"
#include "serving/prepared_model.hpp"

namespace blindfit {

/// The files of one log.
using LogFiles = std::span<const File>;

struct FrontEnd {
    Spelling spelling = Spelling::command;
    NoteListener tell;  ///< Hears every note when it arises, on one thread at a time.
};

/// A Check with files, threads and a way to the model owner: plan (the constructor), preview, run, finish.
class Job {
public:
    /// Reads the inputs, learns the model's description and plans the batches. The warnings on privacy arise here.
    /// Throws Error.
    Job(LogFiles log, const NetOrConnection& model, const Options& options, FrontEnd front_end);
    /// Plans for a model owner who is reached by files. Such a job is previewed here, and run by src/offline.
    Job(LogFiles log, const ModelDescription& model, const Options& options, FrontEnd front_end);
    Job(const Job&) = delete;
    Job& operator=(const Job&) = delete;

    [[nodiscard]] const Check& check() const { return *check_; }

    /// Whether the result can come with the net and its figures for each place.
    [[nodiscard]] bool has_net_figures() const;

    /// What each party will learn and the cost, to be shown before a run. Empty if nothing is encrypted.
    [[nodiscard]] std::string preview() const;
    /// The whole preview, in place of a run.
    [[nodiscard]] Answer dry_run();
    /// Ends a dry run. Throws Error (refused) if the server would refuse the check, by its quota or its limits.
    void require_admission() const;

    /// Throws Error if the run is not worth starting. Gives the batches that no earlier run has finished.
    std::vector<std::size_t> begin();
    /// Runs those batches here. Or else run each elsewhere, with `run_batch`, and `accept` its result.
    void run(const Progress& progress);
    void accept(std::size_t batch, BatchResult result) { check_->accept(batch, std::move(result)); }

    /// The net's figures take a second replay, so `with_net` says whether anything will show them.
    [[nodiscard]] SavedResult finish(bool with_net);
    /// What to call once the result is safe. It may outlive the job.
    [[nodiscard]] std::function<void()> checkpoint_release() const;
    /// For a result that is handed out but not yet safe. Its batches stay, but serve only while the model is the same.
    void hand_out() const;
    /// Whether the same check, run again, would give the result and spend nothing.
    [[nodiscard]] bool is_kept() const;

private:
    void tell(const Notes& notes);
    void read(LogFiles log);
    void plan_with(LogFiles log, const Net& net);
    void plan_with(LogFiles log, const Connection& connection);
    void open_checkpoints(const Connection& connection, const Remote& remote);
    /// Plans from the checkpoints alone, if they hold every batch, since the server may have changed or gone meanwhile.
    [[nodiscard]] bool resume_finished(Remote remote);

    NoCoreDump no_core_dump_;
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
    Options options_;
    FrontEnd front_end_;
    std::mutex listener_mutex_;
    Notes told_;
    EventLog log_;
    std::shared_ptr<const CheckResult> earlier_;  ///< For --reuse.
    std::shared_ptr<Checkpoints> checkpoints_;
    std::optional<Check> check_;
    BatchRunner runner_;  ///< Empty if the checkpoints hold every batch.

    // With a net at hand.
    std::optional<Model> model_;
    int token_cap_ = default_token_cap;
};

/// Runs one batch of a job from another process. Throws Error (refused) if the model is no longer as described.
[[nodiscard]] BatchResult run_batch(const NetOrConnection& model, const ModelDescription& description,
                                    EngineKind engine, const Batch& batch, StopFlag stop);

}  // namespace blindfit
