#include "rpc/server/service/tickets.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "core/secrets.hpp"
#include "core/sha256.hpp"
#include "rpc/common/status.hpp"

namespace blindfit::rpc {

Tickets::Ticket::Ticket(Tickets& tickets, std::string client, std::string model)
    : tickets_(tickets), text_(random_secret()) {
    const std::lock_guard lock(tickets_.mutex_);
    tickets_.entries_[sha256(text_)] = {{std::move(model)}, std::move(client)};
}

Tickets::Ticket::~Ticket() {
    const std::lock_guard lock(tickets_.mutex_);
    if (const auto own = tickets_.entries_.find(sha256(text_)); own != tickets_.entries_.end() && !own->second.reply) {
        tickets_.entries_.erase(own);
    }
}

void Tickets::Ticket::begin_reply() {
    const std::lock_guard lock(tickets_.mutex_);
    const auto own = tickets_.entries_.find(sha256(text_));
    if (own == tickets_.entries_.end()) {
        throw CallError(Status::unavailable, "the client has given this batch up");
    }
    own->second.is_working = true;
}

void Tickets::Ticket::end_reply(std::shared_ptr<const Bytes> last) {
    const std::lock_guard lock(tickets_.mutex_);
    Entry& own = tickets_.entries_.at(sha256(text_));
    own.is_working = false;
    if (last) {
        tickets_.make_room();  // Before this one counts, so that even the largest is kept until the next.
        own.reply = std::move(last);
        own.since = Clock::now();
    }
}

Tickets::Kept Tickets::fetch(const std::string& ticket, const std::string& client) {
    const std::lock_guard lock(mutex_);
    const auto found = entries_.find(sha256(ticket));
    if (found != entries_.end() && found->second.client == client) {
        const Entry& entry = found->second;
        if (entry.reply && Clock::now() < entry.since + reply_is_kept_for) {
            return entry;
        }
        if (entry.is_working) {
            throw CallError(Status::busy, "the server is still working on the batch's last reply");
        }
        entries_.erase(found);
    }
    throw CallError(Status::no_reply, "this server keeps no reply for the batch");
}

void Tickets::make_room() {
    std::erase_if(entries_, [expired = Clock::now() - reply_is_kept_for](const auto& each) {
        return each.second.reply && each.second.since < expired;
    });
    while (true) {
        std::size_t all = 0;
        std::map<std::string, std::size_t> bytes;
        for (const auto& [digest, entry] : entries_) {
            all += entry.reply ? entry.reply->size() : 0;
            bytes[entry.client] += entry.reply ? entry.reply->size() : 0;
        }
        if (all <= most_bytes_) {
            return;
        }
        entries_.erase(std::ranges::min_element(entries_, {}, [&](const auto& each) {
            return std::tuple(!each.second.reply, all - bytes[each.second.client], each.second.since);
        }));
    }
}

}  // namespace blindfit::rpc
