#pragma once

#include <chrono>
#include <map>
#include <memory>
#include <mutex>
#include <string>

#include "core/bytes.hpp"

namespace blindfit::rpc {

/// Keeps each batch's last reply for a while, so that a client whose link dropped need not pay for it again. Safe to
/// use from several threads.
class Tickets {
public:
    /// Beyond `most_bytes`, the client that has the most kept loses its oldest.
    explicit Tickets(std::size_t most_bytes) : most_bytes_(most_bytes) {}

    struct Kept {
        std::string model;
        std::shared_ptr<const Bytes> reply;
    };

    /// That of one open batch.
    class Ticket {
    public:
        Ticket(Tickets& tickets, std::string client, std::string model);
        Ticket(const Ticket&) = delete;
        Ticket& operator=(const Ticket&) = delete;
        ~Ticket();

        [[nodiscard]] const std::string& text() const { return text_; }

        /// Call it with a request in hand. Throws CallError if the client has given the batch up.
        void begin_reply();
        /// `last` is null for every reply but that.
        void end_reply(std::shared_ptr<const Bytes> last);

    private:
        Tickets& tickets_;
        std::string text_;
    };

    /// Throws CallError: busy while the reply is being made, and no_reply if there is none. Then the batch is given up,
    /// and is never charged here.
    [[nodiscard]] Kept fetch(const std::string& ticket, const std::string& client);

private:
    using Clock = std::chrono::steady_clock;

    struct Entry : Kept {
        std::string client;
        bool is_working = false;
        Clock::time_point since;  ///< When the reply was kept.
    };

    void make_room();

    std::size_t most_bytes_;
    std::mutex mutex_;
    std::map<std::string, Entry> entries_;  ///< By the ticket's digest.
};

}  // namespace blindfit::rpc
