#include "rpc/server/ledger/ledger.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <filesystem>
#include <iterator>
#include <sstream>

#include "core/names.hpp"
#include "core/secrets.hpp"
#include "core/sha256.hpp"
#include "core/text.hpp"
#include "rpc/common/certificates.hpp"
#include "rpc/common/status.hpp"
#include "rpc/server/ledger/ledger_file.hpp"

namespace blindfit::rpc {
namespace {

std::int64_t number(const Database::Value& value) {
    return std::get<std::int64_t>(value);
}

const std::string& text_in(const Database::Value& value) {
    return std::get<std::string>(value);
}

Database::Value quota_value(std::optional<Quota> quota) {
    if (quota && quota->lanes < 0) {
        throw Error(ErrorCode::invalid_usage, "a quota cannot be negative; give a number of lanes");
    }
    return quota ? Database::Value(quota->lanes) : Database::Value();
}

std::string join_models(const std::vector<std::string>& models) {
    for (const std::string& model : models) {
        require_name(model, "model");
    }
    return fmt::format("{}", fmt::join(models, " "));
}

std::vector<std::string> split_words(const std::string& line) {
    std::istringstream in(line);
    return {std::istream_iterator<std::string>(in), {}};
}

}  // namespace

Credential Credential::of_token(std::string_view token) {
    return {"token:" + sha256(token)};
}

std::optional<Credential> Credential::of_certificate(std::string_view pem) {
    const std::optional<std::string> digest = certificate_digest(pem);
    return digest ? std::optional(Credential{"certificate:" + *digest}) : std::nullopt;
}

bool Account::may_use(std::string_view model) const {
    return models.empty() || std::find(models.begin(), models.end(), model) != models.end();
}

void Account::require_use_of(std::string_view model) const {
    if (!may_use(model)) {
        throw CallError(Status::not_allowed,
                        fmt::format("this client may no longer use model {}; ask the model owner", quote(model)));
    }
}

std::optional<std::int64_t> Account::lanes_left() const {
    return quota ? std::optional(std::max<std::int64_t>(quota->lanes - spent, 0)) : std::nullopt;
}

Ledger::Ledger(const std::string& path)
    : database_(open_ledger(path)), presence_(std::filesystem::canonical(path).string() + ".lock") {}

void Ledger::add(const std::string& name, const Credential& credential, const std::vector<std::string>& models,
                 std::optional<Quota> quota) {
    require_name(name, "client");
    transact([&] {
        if (!database_.run("SELECT 1 FROM clients WHERE name = ? AND NOT revoked", {name}).empty()) {
            throw Error(ErrorCode::invalid_usage,
                        fmt::format("client {} exists; 'blindfit clients rotate' gives it new credentials, and 'set' "
                                    "changes its rights",
                                    quote(name)));
        }
        replace_credential(name, credential);
        database_.run("UPDATE older_credentials SET revoked = 1 WHERE client = ?", {name});
        database_.run(
            "INSERT INTO clients (name, credential, models, quota, monthly) VALUES (?1, ?2, ?3, ?4, ?5) "
            "ON CONFLICT (name) DO UPDATE SET models = ?3, quota = ?4, monthly = ?5, revoked = 0",
            {name, credential.text, join_models(models), quota_value(quota), quota && quota->is_monthly ? 1 : 0});
    });
}

void Ledger::rotate(const std::string& name, const Credential& credential) {
    transact([&] {
        const std::vector<Credential> held = account_named(name).credentials;
        if (held.empty()) {
            throw Error(ErrorCode::invalid_usage,
                        fmt::format("client {} is revoked; 'blindfit clients add' lets it in again", quote(name)));
        }
        if (held.front().text != credential.text) {  // A client keeps its certificate, and only needs an invitation.
            replace_credential(name, credential);
        }
    });
}

void Ledger::replace_credential(const std::string& name, const Credential& credential) {
    for (const Database::Row& row : database_.run(
             "SELECT name, credential FROM clients UNION ALL SELECT client, credential FROM older_credentials")) {
        if (same_secret(text_in(row[1]), credential.text)) {
            throw Error(ErrorCode::invalid_usage, fmt::format("this {} was given to client {}; use a new one",
                                                              credential.kind(), quote(text_in(row[0]))));
        }
    }
    database_.run("INSERT INTO older_credentials SELECT credential, name, revoked FROM clients WHERE name = ?", {name});
    database_.run("UPDATE clients SET credential = ? WHERE name = ?", {credential.text, name});
}

void Ledger::set_models(const std::string& name, const std::vector<std::string>& models) {
    transact([&] {
        database_.run("UPDATE clients SET models = ? WHERE name = ?", {join_models(models), account_named(name).name});
    });
}

void Ledger::set_quota(const std::string& name, std::optional<Quota> quota) {
    transact([&] {
        database_.run("UPDATE clients SET quota = ?, monthly = ? WHERE name = ?",
                      {quota_value(quota), quota && quota->is_monthly ? 1 : 0, account_named(name).name});
    });
}

void Ledger::revoke(const std::string& name) {
    transact([&] { database_.run("UPDATE clients SET revoked = 1 WHERE name = ?", {account_named(name).name}); });
}

std::size_t Ledger::revoke_older(const std::string& name) {
    std::size_t count = 0;
    transact([&] {
        count = database_
                    .run("UPDATE older_credentials SET revoked = 1 WHERE client = ? AND NOT revoked RETURNING 1",
                         {account_named(name).name})
                    .size();
    });
    return count;
}

std::vector<Usage> Ledger::usage() {
    const std::lock_guard lock(mutex_);
    std::vector<Usage> all;
    for (const Database::Row& row : database_.run("SELECT month, client, model, batches, lanes FROM usage UNION ALL "
                                                  "SELECT '', name, '', NULL, spent - (SELECT coalesce(sum(lanes), 0) "
                                                  "FROM usage WHERE client = name) AS rest "
                                                  "FROM clients WHERE rest > 0 ORDER BY 1, 2, 3")) {
        all.push_back({text_in(row[0]), text_in(row[1]), text_in(row[2]),
                       text_in(row[0]).empty() ? std::nullopt : std::optional(number(row[3])), number(row[4])});
    }
    return all;
}

std::vector<Account> Ledger::accounts() {
    std::vector<Account> all;
    transact([&] {
        release_abandoned();
        all = read_accounts();
    });
    return all;
}

std::optional<Account> Ledger::authenticate(const Credential& credential) {
    const std::lock_guard lock(mutex_);
    return find(credential);
}

void Ledger::transact(const std::function<void()>& work) {
    const std::lock_guard lock(mutex_);
    database_.transact(work);
}

Account Ledger::account_named(const std::string& name) {
    const std::vector<Account> all = read_accounts();
    const auto found = std::ranges::find(all, name, &Account::name);
    if (found == all.end()) {
        throw Error(ErrorCode::invalid_usage,
                    fmt::format("there is no client {}; 'blindfit clients list' shows them", quote(name)));
    }
    return *found;
}

void Ledger::release_abandoned() {
    for (const Database::Row& row : database_.run("SELECT id, holder FROM reservations")) {
        const std::int64_t holder = number(row[1]);
        if (holder == presence_.id() ? !held_.contains(number(row[0])) : !presence_.is_present(holder)) {
            database_.run("DELETE FROM reservations WHERE id = ?", {row[0]});
        }
    }
}

std::vector<Account> Ledger::read_accounts() {
    std::vector<Account> all;
    for (const Database::Row& row : database_.run(R"(
            SELECT name, models, quota, monthly,
                iif(monthly, (SELECT coalesce(sum(lanes), 0) FROM usage
                              WHERE client = name AND month = strftime('%Y-%m', 'now')), spent),
                (SELECT coalesce(sum(lanes), 0) FROM reservations WHERE client = name) +
                    (SELECT coalesce(sum(lanes), 0) FROM waiting_lanes WHERE client = name),
                iif(revoked, '', credential || ' ' || (SELECT coalesce(group_concat(credential, ' '), '')
                                                       FROM older_credentials WHERE client = name AND NOT revoked))
            FROM clients ORDER BY name)")) {
        const auto* quota = std::get_if<std::int64_t>(&row[2]);
        Account& account = all.emplace_back(
            Account{text_in(row[0]),
                    {},
                    split_words(text_in(row[1])),
                    quota != nullptr ? std::optional(Quota{*quota, number(row[3]) != 0}) : std::nullopt,
                    number(row[4]),
                    number(row[5])});
        for (std::string& credential : split_words(text_in(row[6]))) {
            account.credentials.push_back({std::move(credential)});
        }
    }
    return all;
}

std::optional<Account> Ledger::find(const Credential& credential) {
    // Every credential is compared, and by us: a search in SQLite's index would take a time that depends on the digest.
    std::optional<Account> found;
    for (const Account& account : read_accounts()) {
        for (const Credential& known : account.credentials) {
            if (same_secret(known.text, credential.text)) {
                found = account;
                found->credentials = {credential};
            }
        }
    }
    return found;
}

}  // namespace blindfit::rpc
