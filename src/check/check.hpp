#pragma once

#include <chrono>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "blindfit/options.hpp"
#include "check/result.hpp"
#include "check/reuse.hpp"
#include "description/description.hpp"
#include "engine/log_owner/engines.hpp"
#include "log/event_log.hpp"

namespace blindfit {

/// The log owner's side of one check: it cuts the log into batches, and makes a result from their outputs. It starts no
/// thread and waits for nothing, so a caller may drive it as it likes:
///
///     for (const Batch& batch : check.batches()) {
///         const auto requester = check.start(batch);
///         while (!requester->finished()) {
///             requester->take_reply(carry_to_model_owner(requester->next_request()));
///         }
///         results.push_back(requester->result());
///     }
///     return check.finish(results);
class Check {
public:
    /// The log must outlive the check. Throws Error (invalid_usage, invalid_log, limit_exceeded, refused).
    /// `over_a_line` lets several jobs share the lanes of one wide batch. What an `earlier` result holds is left out of
    /// the batches, of which there may then be none.
    Check(const EventLog& log, ModelDescription model, CheckOptions options, bool over_a_line = false,
          std::shared_ptr<const CheckResult> earlier = nullptr);

    /// The same check, planned anew.
    [[nodiscard]] Check with(CheckOptions options) const {
        return {log_, model_, std::move(options), over_a_line_, earlier_};
    }

    [[nodiscard]] bool is_over_a_line() const { return over_a_line_; }
    [[nodiscard]] bool reuses(std::uint32_t variant) const;
    /// How many variants the batches hold.
    [[nodiscard]] std::size_t variants_to_check() const;

    [[nodiscard]] const std::vector<Batch>& batches() const { return batches_; }
    [[nodiscard]] const EventLog& log() const { return log_; }
    [[nodiscard]] const ModelDescription& model() const { return model_; }
    [[nodiscard]] const CheckOptions& options() const { return options_; }
    [[nodiscard]] const LogOwnerEngine& engine() const { return log_owner_engine(options_.engine); }

    /// What to tell the user before the run: the exceptions to the usual privacy, and doubts about the options.
    [[nodiscard]] Notes warnings() const;
    [[nodiscard]] Learnt learnt() const;
    [[nodiscard]] Evidence evidence() const;
    [[nodiscard]] std::vector<UnknownActivity> unknown_activities() const;
    [[nodiscard]] Cost estimate() const;

    /// Throws Error (invalid_log) if log and model have no label in common. `finish` calls it. Call it earlier only
    /// where one person holds both inputs: a server must not see the log owner stop for that reason.
    void require_shared_labels() const;

    /// The log owner's half of one of `batches`, on an engine that encrypts.
    [[nodiscard]] std::unique_ptr<Requester> start(const Batch& batch) const {
        return engine().start(model_.shape, batch, Threads::none);
    }

    /// Takes one result for each batch. Throws Error (invalid_message) if they are not results of a replay.
    [[nodiscard]] CheckResult finish(std::vector<BatchResult> results) const;

private:
    void plan();
    [[nodiscard]] std::vector<std::string> learnt_by_model_owner() const;
    /// All that the log alone says of a variant.
    [[nodiscard]] VariantResult unscored(std::uint32_t variant, std::size_t cases) const;

    const EventLog& log_;
    ModelDescription model_;
    CheckOptions options_;
    bool over_a_line_;
    std::shared_ptr<const CheckResult> earlier_;
    std::optional<Reuse> reuse_;  ///< Absent unless the earlier result agrees with this check.
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
    std::vector<std::int32_t> inputs_;  ///< For each of the log's activities, the model's input or no_event.
    std::vector<Batch> batches_;
    std::vector<std::vector<std::uint32_t>> variants_;  ///< For each lane of each batch, the log's variant.
};

}  // namespace blindfit
