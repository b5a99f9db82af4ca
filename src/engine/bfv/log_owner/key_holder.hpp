#pragma once

#include <functional>
#include <span>

#include "engine/bfv/common/stock.hpp"
#include "engine/bfv/common/workload.hpp"
#include "engine/bfv/log_owner/secret_key.hpp"

namespace blindfit::bfv {

/// What the log owner's side of a batch does for any program: it encrypts requests and decrypts replies. The arguments
/// must outlive it.
class KeyHolder : public Requester {
public:
    [[nodiscard]] double share_done() const override { return done_.seconds() / workload_.seconds(); }
    [[nodiscard]] std::uint64_t reply_bytes() const override { return workload_.traffic.bytes_received; }
    bool work_ahead() override { return zeros_.make_ahead(); }

protected:
    /// Throws Error (limit_exceeded) if the batch is too large to hide the net.
    KeyHolder(const Shape& shape, const Batch& batch, const SecretKey& key, Threads threads);

    /// A request of so many items. `fill` writes the slots of one upload, on any thread.
    [[nodiscard]] Bytes encrypt(std::uint32_t number, std::size_t bytes, const Layout& layout, std::size_t items,
                                const std::function<void(std::size_t, std::span<std::uint32_t>)>& fill);
    /// `take` gets the slots of each download, on any thread. Gives what follows the downloads.
    ByteView decrypt(ByteView body, const Layout& layout, std::size_t downloads,
                     const std::function<void(std::size_t, const ring::Residues&)>& take);

    const Shape& shape_;
    const Batch& batch_;
    Workload done_;

private:
    const SecretKey& key_;
    Workload workload_;
    Stock<Upload> zeros_;
};

}  // namespace blindfit::bfv
