#pragma once

#include <cstdint>
#include <mutex>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "engine/batch.hpp"
#include "rpc/server/ledger/ledger_file.hpp"
#include "rpc/server/ledger/presence.hpp"

namespace blindfit::rpc {

/// How a client is recognised: "token:" or "certificate:", then a SHA-256. No token is stored.
struct Credential {
    std::string text;

    [[nodiscard]] static Credential of_token(std::string_view token);
    /// Absent unless the PEM text holds a certificate.
    [[nodiscard]] static std::optional<Credential> of_certificate(std::string_view pem);
    [[nodiscard]] std::string kind() const { return text.substr(0, text.find(':')); }
};

struct Quota {
    std::int64_t lanes = 0;   ///< The spent ones included.
    bool is_monthly = false;  ///< For each calendar month in UTC, or else for all time.

    bool operator==(const Quota&) const = default;
};

struct Account {
    std::string name;
    std::vector<Credential> credentials;  ///< Those that hold, the newest first. None if the client is revoked.
    std::vector<std::string> models;      ///< Those that it may use; if empty, all.
    std::optional<Quota> quota;           ///< Absent for no limit.
    std::int64_t spent = 0;               ///< In this month if the quota is monthly, or else in all.
    std::int64_t reserved = 0;            ///< By batches that are running, and for the rest of their checks.

    [[nodiscard]] bool may_use(std::string_view model) const;
    /// For a right that it had. Throws CallError (not_allowed).
    void require_use_of(std::string_view model) const;
    [[nodiscard]] std::optional<std::int64_t> lanes_left() const;
};

/// What one client spent on one model in one month. What a ledger of version 1 held is only a total, with no month,
/// model or count of batches.
struct Usage {
    std::string month;  ///< "2026-03"
    std::string client;
    std::string model;
    std::optional<std::int64_t> batches;
    std::int64_t lanes = 0;
};

/// The clients, their rights and what they have spent, in an SQLite file that processes on one host may share.
/// Nothing is cached, so a change by one holds for the next call to any. Safe to use from several threads.
/// All functions throw Error (io, invalid_file).
class Ledger {
public:
    explicit Ledger(const std::string& path);

    /// A revoked client may be added again, with a new credential; what it spent stays spent.
    /// This and the next five throw Error (invalid_usage).
    void add(const std::string& name, const Credential& credential, const std::vector<std::string>& models,
             std::optional<Quota> quota);
    /// Gives a client a further credential. Its older ones hold until they are revoked.
    void rotate(const std::string& name, const Credential& credential);
    void set_models(const std::string& name, const std::vector<std::string>& models);
    void set_quota(const std::string& name, std::optional<Quota> quota);
    void revoke(const std::string& name);
    /// Revokes all but a client's newest credential, and says how many those were.
    std::size_t revoke_older(const std::string& name);

    [[nodiscard]] std::vector<Account> accounts();
    /// In the order of month, client and model.
    [[nodiscard]] std::vector<Usage> usage();

    /// The client with this credential, unless it is revoked. Of its credentials, the account has only this one.
    [[nodiscard]] std::optional<Account> authenticate(const Credential& credential);

    /// Lanes set aside for one batch. Unless spent, they return when this object or its process ends. With a
    /// booking, those of the check's other batches are set aside too, until shortly after the last of them that runs.
    class Reservation {
    public:
        /// `client` is from `authenticate`.
        /// Throws CallError (over_limit; busy if running batches hold the lanes; unauthenticated, not_allowed).
        Reservation(Ledger& ledger, const Account& client, std::string model, std::int64_t lanes,
                    const Booking& booking = {});
        Reservation(const Reservation&) = delete;
        Reservation& operator=(const Reservation&) = delete;
        ~Reservation();

        /// Call it before a result leaves. Throws CallError if the client has lost its rights or quota meanwhile.
        /// Further calls do nothing.
        void spend();

    private:
        [[nodiscard]] Account entitled_account(std::int64_t lanes) const;
        /// Gives how many more lanes this batch and its check need set aside. Throws as `entitled_account`.
        [[nodiscard]] std::int64_t book(std::int64_t booked_lanes) const;

        Ledger& ledger_;
        std::string client_;
        Credential credential_;
        std::string model_;
        std::int64_t lanes_;
        std::string booking_;
        std::int64_t id_ = 0;
        bool spent_ = false;
    };

private:
    void transact(const std::function<void()>& work);
    /// Throws Error (invalid_usage) if there is no such client.
    [[nodiscard]] Account account_named(const std::string& name);
    void replace_credential(const std::string& name, const Credential& credential);
    void release_abandoned();
    [[nodiscard]] std::vector<Account> read_accounts();
    [[nodiscard]] std::optional<Account> find(const Credential& credential);

    std::mutex mutex_;
    Database database_;
    Presence presence_;
    std::set<std::int64_t> held_;  ///< The reservations of this process's running batches.
};

}  // namespace blindfit::rpc
