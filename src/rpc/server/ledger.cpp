#include "rpc/server/ledger.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <filesystem>
#include <sstream>

#include "core/files.hpp"
#include "core/secrets.hpp"
#include "core/sha256.hpp"
#include "core/text.hpp"
#include "rpc/common/certificates.hpp"
#include "rpc/common/status.hpp"
#include "rpc/common/wire.hpp"

namespace blindfit::rpc {
namespace {

constexpr std::int64_t application_id = 0x62666c67;  // "bflg"
constexpr std::int64_t schema_version = 1;

constexpr const char* clients_table = R"(CREATE TABLE clients (
    name TEXT PRIMARY KEY NOT NULL,
    credential TEXT NOT NULL UNIQUE,
    models TEXT NOT NULL,
    quota INTEGER CHECK (quota >= 0),
    spent INTEGER NOT NULL DEFAULT 0,
    revoked INTEGER NOT NULL DEFAULT 0) STRICT)";
constexpr const char* reservations_table = R"(CREATE TABLE reservations (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    client TEXT NOT NULL,
    lanes INTEGER NOT NULL,
    holder INTEGER NOT NULL) STRICT)";

std::int64_t number(const Database::Value& value) {
    return std::get<std::int64_t>(value);
}

Database::Value quota_value(std::optional<std::int64_t> quota) {
    if (quota && *quota < 0) {
        throw Error(ErrorCode::invalid_usage, "a quota cannot be negative; give a number of lanes");
    }
    return quota ? Database::Value(*quota) : Database::Value();
}

std::string join_models(const std::vector<std::string>& models) {
    for (const std::string& model : models) {
        require_name(model, "model");
    }
    return fmt::format("{}", fmt::join(models, " "));
}

std::vector<std::string> split_models(const std::string& text) {
    std::istringstream words(text);
    std::vector<std::string> models;
    for (std::string word; words >> word;) {
        models.push_back(word);
    }
    return models;
}

Database open_ledger(const std::string& path) {
    Database database(path);
    if (number(database.run("PRAGMA application_id")[0][0]) != application_id) {
        throw Error(ErrorCode::invalid_file,
                    fmt::format("{}: is not a blindfit ledger; 'blindfit init' makes one", printable(path)));
    }
    if (const std::int64_t found = number(database.run("PRAGMA user_version")[0][0]); found != schema_version) {
        throw Error(ErrorCode::invalid_file,
                    fmt::format("{}: is a ledger of version {}, and this release reads version {}; upgrade blindfit",
                                printable(path), found, schema_version));
    }
    return database;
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

std::optional<std::int64_t> Account::lanes_left() const {
    return quota ? std::optional(std::max<std::int64_t>(*quota - spent, 0)) : std::nullopt;
}

void Ledger::create(const std::string& path) {
    write_file(path, "", {.secret = true, .overwrite = false});
    Database database(path);
    database.transact([&] {
        database.run(clients_table);
        database.run(reservations_table);
        database.run(fmt::format("PRAGMA application_id = {}", application_id).c_str());
        database.run(fmt::format("PRAGMA user_version = {}", schema_version).c_str());
    });
}

Ledger::Ledger(const std::string& path)
    : database_(open_ledger(path)), presence_(std::filesystem::canonical(path).string() + ".lock") {}

void Ledger::add(const std::string& name, const Credential& credential, const std::vector<std::string>& models,
                 std::optional<std::int64_t> quota) {
    require_name(name, "client");
    transact([&] {
        for (const Account& account : read_accounts()) {
            if (account.name == name && !account.revoked) {
                throw Error(ErrorCode::invalid_usage,
                            fmt::format("client {} exists; revoke it first to give it new credentials", quote(name)));
            }
            if (same_secret(account.credential.text, credential.text)) {
                throw Error(ErrorCode::invalid_usage, fmt::format("this {} was given to client {}; use a new one",
                                                                  credential.kind(), quote(account.name)));
            }
        }
        database_.run(
            "INSERT INTO clients (name, credential, models, quota) VALUES (?1, ?2, ?3, ?4) "
            "ON CONFLICT (name) DO UPDATE SET credential = ?2, models = ?3, quota = ?4, revoked = 0",
            {name, credential.text, join_models(models), quota_value(quota)});
    });
}

void Ledger::set_models(const std::string& name, const std::vector<std::string>& models) {
    update("UPDATE clients SET models = ? WHERE name = ? RETURNING name", join_models(models), name);
}

void Ledger::set_quota(const std::string& name, std::optional<std::int64_t> quota) {
    update("UPDATE clients SET quota = ? WHERE name = ? RETURNING name", quota_value(quota), name);
}

void Ledger::revoke(const std::string& name) {
    update("UPDATE clients SET revoked = ? WHERE name = ? RETURNING name", std::int64_t{1}, name);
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

void Ledger::update(const char* sql, const Database::Value& value, const std::string& name) {
    transact([&] {
        if (database_.run(sql, {value, name}).empty()) {
            throw Error(ErrorCode::invalid_usage,
                        fmt::format("there is no client {}; 'blindfit clients list' shows them", quote(name)));
        }
    });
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
    for (const Database::Row& row :
         database_.run("SELECT name, credential, models, quota, spent, "
                       "(SELECT coalesce(sum(lanes), 0) FROM reservations WHERE client = name), revoked "
                       "FROM clients ORDER BY name")) {
        const auto* quota = std::get_if<std::int64_t>(&row[3]);
        all.push_back({std::get<std::string>(row[0]), Credential{std::get<std::string>(row[1])},
                       split_models(std::get<std::string>(row[2])),
                       quota != nullptr ? std::optional(*quota) : std::nullopt, number(row[4]), number(row[5]),
                       number(row[6]) != 0});
    }
    return all;
}

std::optional<Account> Ledger::find(const Credential& credential) {
    // Every account is compared, and by us: a search in SQLite's index would take a time that depends on the digest.
    std::optional<Account> found;
    for (Account& account : read_accounts()) {
        if (same_secret(account.credential.text, credential.text) && !account.revoked) {
            found = std::move(account);
        }
    }
    return found;
}

Ledger::Reservation::Reservation(Ledger& ledger, const Account& client, std::string model, std::int64_t lanes)
    : ledger_(ledger), credential_(client.credential), model_(std::move(model)), lanes_(lanes) {
    const std::lock_guard lock(ledger_.mutex_);
    ledger_.database_.transact([&] {
        ledger_.release_abandoned();
        const Account account = entitled_account();
        if (account.quota && *account.lanes_left() - account.reserved < lanes_) {
            throw CallError(Status::busy, "running batches have reserved the rest of the quota; wait for them to end");
        }
        id_ =
            number(ledger_.database_.run("INSERT INTO reservations (client, lanes, holder) VALUES (?, ?, ?) "
                                         "RETURNING id",
                                         {account.name, lanes_, ledger_.presence_.id()})[0][0]);
    });
    ledger_.held_.insert(id_);
}

Ledger::Reservation::~Reservation() {
    const std::lock_guard lock(ledger_.mutex_);
    ledger_.held_.erase(id_);
    try {
        if (!spent_) {
            ledger_.database_.run("DELETE FROM reservations WHERE id = ?", {id_});
        }
    } catch (const Error&) {
        return;  // It is no longer held, so the next reservation releases it.
    }
}

void Ledger::Reservation::spend() {
    if (spent_) {
        return;
    }
    ledger_.transact([&] {
        const Account account = entitled_account();
        ledger_.database_.run("UPDATE clients SET spent = spent + ? WHERE name = ?", {lanes_, account.name});
        ledger_.database_.run("DELETE FROM reservations WHERE id = ?", {id_});
    });
    spent_ = true;
}

Account Ledger::Reservation::entitled_account() const {
    const std::optional<Account> account = ledger_.find(credential_);
    if (!account) {
        throw CallError(Status::unauthenticated, "this client has been revoked; ask the model owner");
    }
    if (!account->may_use(model_)) {
        throw CallError(Status::not_allowed,
                        fmt::format("this client may no longer use model {}; ask the model owner", quote(model_)));
    }
    if (account->quota && *account->lanes_left() < lanes_) {
        throw CallError(Status::over_limit,
                        fmt::format("the quota is spent: the batch takes {} lanes and {} are left; ask the model owner "
                                    "for more",
                                    lanes_, *account->lanes_left()));
    }
    return *account;
}

}  // namespace blindfit::rpc
