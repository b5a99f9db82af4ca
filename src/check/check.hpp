#pragma once

#include <chrono>
#include <memory>
#include <optional>

#include "blindfit/blindfit.hpp"
#include "check/kept_batches.hpp"
#include "check/open_cases.hpp"
#include "check/remote.hpp"
#include "check/result.hpp"
#include "check/reuse.hpp"
#include "engine/log_owner/engines.hpp"

namespace blindfit {

struct CheckBatch : Batch {
    std::vector<std::uint32_t> variants;  ///< The log's, for each lane.
    Cost cost;
    std::string name;    ///< Among KeptBatches.
    BatchResult result;  ///< Without lanes until the batch is done.
    double share_done = 0;
};

/// The options of a check, with those by which its log was read among the recorded ones.
[[nodiscard]] CheckOptions with_reading_recorded(const Options& options);

/// The log owner's side of one check, for every front end. No step starts a thread or waits for the other party:
///
///     Check check(log, remote, options, earlier, &kept);  // Chooses from the offer, and plans.
///     check.require_room();
///     for (const std::size_t batch : check.pending()) {
///         check.accept(batch, carry_to_model_owner(check.batches()[batch]));
///     }
///     return check.finish();
///
/// Show `warnings` before the run, and run every batch whatever the earlier ones gave.
class Check {
public:
    using Earlier = std::shared_ptr<const CheckResult>;

    /// Plans for a model that is at hand or reached by files. What an `earlier` result holds is left out of the
    /// batches, of which there may then be none. The log must outlive the check. Throws Error (invalid_usage,
    /// invalid_log, limit_exceeded, refused).
    Check(const EventLog& log, ModelDescription model, const Options& options, Earlier earlier = nullptr,
          ModelSource source = ModelSource::net)
        : Check(log, std::move(model), options, std::move(earlier), source, std::nullopt, nullptr) {}
    /// Plans for a server, and takes over the batches that are `kept`, which may be null and must outlive the check.
    Check(const EventLog& log, const Remote& remote, const Options& options, Earlier earlier, KeptBatches* kept)
        : Check(log, remote.agree(options.check).description, options, std::move(earlier), ModelSource::server, remote,
                kept) {}

    [[nodiscard]] const EventLog& log() const { return log_; }
    [[nodiscard]] const ModelDescription& model() const { return model_; }
    [[nodiscard]] const CheckOptions& options() const { return options_; }
    [[nodiscard]] const std::optional<Remote>& remote() const { return remote_; }
    [[nodiscard]] const LogOwnerEngine& engine() const { return log_owner_engine(options_.engine); }
    [[nodiscard]] const std::vector<CheckBatch>& batches() const { return batches_; }

    /// The batches that these options would give.
    [[nodiscard]] std::vector<CheckBatch> cut(const CheckOptions& options) const;
    [[nodiscard]] bool reuses(std::uint32_t variant) const;
    /// How many variants the batches hold.
    [[nodiscard]] std::size_t variants_to_check() const;
    /// Of the batches that are pending.
    [[nodiscard]] Cost cost() const;

    /// The exceptions to the usual privacy, and doubts about the options.
    [[nodiscard]] Notes warnings() const;
    /// The exceptions alone.
    [[nodiscard]] Notes privacy_warnings() const;
    [[nodiscard]] Learnt learnt() const;
    [[nodiscard]] std::vector<UnknownActivity> unknown_activities() const;

    /// Throws Error (invalid_log) if log and model have no label in common. `finish` calls it. Call it earlier only
    /// where one person holds both inputs: a server must not see the log owner stop for that reason.
    void require_shared_labels() const;

    /// The positions of the batches that have no result yet, and what they take of a quota.
    [[nodiscard]] std::vector<std::size_t> pending() const;
    [[nodiscard]] std::uint64_t lanes_needed() const;
    /// Throws Error (refused, limit_exceeded) if those would end half done, by the quota, the limit on steps or the
    /// bound on the noise. That tells the server no more than their plans would.
    void require_room() const;

    /// Notes how far one batch is, and gives the share that is done of all that was pending when it was planned.
    double advance(std::size_t batch, double share);
    void accept(std::size_t batch, BatchResult result);

    /// Scores the results, and lets go of them. Throws Error (invalid_message, invalid_log, invalid_file). What was
    /// kept is discarded only if it is no good itself.
    [[nodiscard]] CheckResult finish();
    /// Call it once the result is safe.
    void discard_kept() const;

private:
    Check(const EventLog& log, ModelDescription model, const Options& options, Earlier earlier, ModelSource source,
          std::optional<Remote> remote, KeptBatches* kept);

    /// With neither their costs nor their way across a line. See `cut_into_bands`.
    [[nodiscard]] std::vector<CheckBatch> fill_lanes(const CheckOptions& options, std::size_t bands = 1) const;
    void weigh(std::vector<CheckBatch>& batches) const;
    /// Gives the batches their names and any kept results.
    void take_over();
    void book_together();
    [[nodiscard]] Evidence evidence() const;
    [[nodiscard]] std::vector<Message> learnt_by_model_owner() const;
    [[nodiscard]] CheckResult score();

    ModelDescription model_;
    CheckOptions options_;
    OpenCases open_;
    const EventLog& log_ = open_.log();
    ModelSource source_;
    std::optional<Remote> remote_;
    KeptBatches* kept_;
    Earlier earlier_;
    std::optional<Message> why_not_reused_;
    std::optional<Reuse> reuse_;  ///< Absent unless the earlier result agrees with this check.
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
    std::vector<std::int32_t> inputs_;  ///< For each of the log's activities, the model's input or no_event.
    std::vector<CheckBatch> batches_;
    double work_ = 0;  ///< In the seconds of Cost.
    double work_done_ = 0;
};

}  // namespace blindfit
