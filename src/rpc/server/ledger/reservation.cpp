// A booking's `lanes` are those that its check has yet to spend. It holds them while a batch of the check runs, and
// until it expires. After that it is only remembered, so that the check can take it up again.

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "rpc/common/status.hpp"
#include "rpc/server/ledger/ledger.hpp"

namespace blindfit::rpc {
namespace {

/// In seconds: until the check's next batch, or until its retry after a failure or a wait.
constexpr std::int64_t after_a_result = 30;
constexpr std::int64_t after_a_failure = 4;
constexpr std::int64_t remembered_for = 24 * 60 * 60;

}  // namespace

Ledger::Reservation::Reservation(Ledger& ledger, const Account& client, std::string model, std::int64_t lanes,
                                 const Booking& booking)
    : ledger_(ledger),
      client_(client.name),
      credential_(client.credentials.at(0)),
      model_(std::move(model)),
      lanes_(lanes),
      booking_(client.quota ? booking.id : "") {
    const std::lock_guard lock(ledger_.mutex_);
    Database& database = ledger_.database_;
    database.transact([&] {
        ledger_.release_abandoned();
        const std::int64_t more = booking_.empty() ? lanes_ : book(static_cast<std::int64_t>(booking.lanes));
        const Account account = entitled_account(lanes_);
        if (account.quota && *account.lanes_left() - account.reserved < more && more > 0) {
            throw CallError(Status::busy, "running checks of this client have reserved the rest of its quota");
        }
        id_ = std::get<std::int64_t>(
            database.run("INSERT INTO reservations (client, lanes, holder, booking) VALUES (?, ?, ?, ?) RETURNING id",
                         {client_, lanes_, ledger_.presence_.id(), booking_})[0][0]);
    });
    ledger_.held_.insert(id_);
}

std::int64_t Ledger::Reservation::book(std::int64_t booked_lanes) const {
    Database& database = ledger_.database_;
    database.run(
        "DELETE FROM bookings WHERE expires < unixepoch() - ? AND id NOT IN (SELECT booking FROM reservations)",
        {remembered_for});
    database.run("INSERT INTO bookings VALUES (?, ?, ?, unixepoch()) ON CONFLICT DO NOTHING",
                 {client_, booking_, booked_lanes});
    const Database::Row row = database.run(
        "SELECT bookings.lanes, waiting_lanes.lanes, running FROM bookings JOIN waiting_lanes USING (client, id) "
        "WHERE client = ? AND id = ?",
        {client_, booking_})[0];
    const auto [unspent, waiting, running] =
        std::tuple(std::get<std::int64_t>(row[0]), std::get<std::int64_t>(row[1]), std::get<std::int64_t>(row[2]));
    static_cast<void>(entitled_account(unspent));
    return std::max(unspent - running, lanes_) - waiting;
}

Ledger::Reservation::~Reservation() {
    const std::lock_guard lock(ledger_.mutex_);
    ledger_.held_.erase(id_);
    try {
        if (!spent_) {
            ledger_.database_.transact([&] {
                ledger_.database_.run("UPDATE bookings SET expires = unixepoch() + ? WHERE client = ? AND id = ?",
                                      {after_a_failure, client_, booking_});
                ledger_.database_.run("DELETE FROM reservations WHERE id = ?", {id_});
            });
        }
    } catch (const Error&) {
        return;  // It is no longer held, so the next reservation releases it.
    }
}

void Ledger::Reservation::spend() {
    if (spent_) {
        return;
    }
    Database& database = ledger_.database_;
    ledger_.transact([&] {
        static_cast<void>(entitled_account(lanes_));
        database.run("UPDATE clients SET spent = spent + ? WHERE name = ?", {lanes_, client_});
        database.run(
            "INSERT INTO usage VALUES (?1, strftime('%Y-%m', 'now'), ?2, 1, ?3) "
            "ON CONFLICT DO UPDATE SET batches = batches + 1, lanes = lanes + ?3",
            {client_, model_, lanes_});
        database.run(
            "UPDATE bookings SET lanes = max(lanes - ?, 0), expires = unixepoch() + ? WHERE client = ? AND id = ?",
            {lanes_, after_a_result, client_, booking_});
        database.run("DELETE FROM reservations WHERE id = ?", {id_});
    });
    spent_ = true;
}

Account Ledger::Reservation::entitled_account(std::int64_t lanes) const {
    const std::optional<Account> account = ledger_.find(credential_);
    if (!account) {
        throw CallError(Status::unauthenticated, "this client has been revoked; ask the model owner");
    }
    account->require_use_of(model_);
    if (account->quota && *account->lanes_left() < lanes) {
        throw CallError(
            Status::over_limit,
            fmt::format("the quota is spent: the {} takes {} lanes and {} are left{}; ask the model owner for more",
                        lanes == lanes_ ? "batch" : "rest of the check", lanes, *account->lanes_left(),
                        account->quota->is_monthly ? " this month" : ""));
    }
    return *account;
}

}  // namespace blindfit::rpc
