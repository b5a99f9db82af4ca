#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <vector>

#include "engine/bfv/common/stock.hpp"
#include "engine/bfv/common/timetable.hpp"
#include "engine/bfv/common/workload.hpp"
#include "engine/bfv/log_owner/asker.hpp"
#include "engine/bfv/log_owner/secret_key.hpp"

namespace blindfit::bfv {

/// The log owner's side of one batch, a beat at a time: it encrypts what its strands ask, and decrypts the answers. The
/// batch and the key must outlive it.
class LogOwner : public Requester {
public:
    /// Throws Error (limit_exceeded) if the batch is too large to hide the net.
    LogOwner(const Shape& shape, const Batch& batch, const SecretKey& key, Threads threads = Threads::helpers);

    [[nodiscard]] bool finished() const override { return !next_ && awaited_.empty(); }
    [[nodiscard]] double share_done() const override { return done_.seconds() / workload_.seconds(); }
    [[nodiscard]] bool request_is_due() const override { return next_ && next_->replies_needed <= replies(); }
    [[nodiscard]] bool has_sent_all() const override { return !next_; }
    [[nodiscard]] std::uint64_t next_reply_bytes() const override { return awaited_.at(0).reply_bytes(); }

    /// For a caller with no threads, which encrypts zeros ahead while it waits, or has helpers do so.
    [[nodiscard]] const SecretKey& key() const { return key_; }
    [[nodiscard]] Stock<Upload>& zeros() { return zeros_; }

private:
    [[nodiscard]] std::uint64_t rounds() const override { return timetable_.rounds(); }
    [[nodiscard]] Bytes write_request() override;
    void read_reply(ByteView reply) override;
    [[nodiscard]] std::vector<LaneOutputs> outputs() override { return outputs_; }

    void open_results(ByteView shares);

    const SecretKey& key_;
    Workload workload_;
    Workload done_;
    std::vector<Strand> strands_;
    std::vector<std::unique_ptr<Asker>> askers_;  ///< For each strand.
    Timetable timetable_;
    std::optional<Beat> next_ = timetable_.next();
    std::deque<Beat> awaited_;
    std::vector<LaneOutputs> outputs_;
    Stock<Upload> zeros_;
};

}  // namespace blindfit::bfv
