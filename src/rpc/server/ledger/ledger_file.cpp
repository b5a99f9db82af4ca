#include "rpc/server/ledger/ledger_file.hpp"

#include <fmt/format.h>

#include <array>

#include "blindfit/error.hpp"
#include "core/files.hpp"
#include "core/text.hpp"

namespace blindfit::rpc {
namespace {

constexpr std::int64_t application_id = 0x62666c67;  // "bflg"
constexpr std::int64_t schema_version = 3;

/// For each version from 1, the statements that make it of the one before.
constexpr std::array<const char*, schema_version> ledger_changes{
    R"(CREATE TABLE clients (
    name TEXT PRIMARY KEY NOT NULL,
    credential TEXT NOT NULL UNIQUE,
    models TEXT NOT NULL,
    quota INTEGER CHECK (quota >= 0),
    spent INTEGER NOT NULL DEFAULT 0,
    revoked INTEGER NOT NULL DEFAULT 0) STRICT;
CREATE TABLE reservations (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    client TEXT NOT NULL,
    lanes INTEGER NOT NULL,
    holder INTEGER NOT NULL) STRICT)",
    R"(ALTER TABLE clients ADD COLUMN monthly INTEGER NOT NULL DEFAULT 0;
CREATE TABLE older_credentials (
    credential TEXT PRIMARY KEY NOT NULL,
    client TEXT NOT NULL,
    revoked INTEGER NOT NULL) STRICT;
CREATE TABLE usage (
    client TEXT NOT NULL,
    month TEXT NOT NULL,
    model TEXT NOT NULL,
    batches INTEGER NOT NULL,
    lanes INTEGER NOT NULL,
    PRIMARY KEY (client, month, model)) STRICT)",
    R"(CREATE TABLE bookings (
    client TEXT NOT NULL,
    id TEXT NOT NULL,
    lanes INTEGER NOT NULL,
    expires INTEGER NOT NULL,
    PRIMARY KEY (client, id)) STRICT;
ALTER TABLE reservations ADD COLUMN booking TEXT NOT NULL DEFAULT '';
CREATE VIEW waiting_lanes AS
    SELECT client, id, iif(expires > unixepoch() OR running > 0, max(lanes - running, 0), 0) AS lanes, running
    FROM (SELECT *, (SELECT coalesce(sum(lanes), 0) FROM reservations
                     WHERE reservations.client = bookings.client AND booking = bookings.id) AS running FROM bookings))"};

std::int64_t pragma(Database& database, const std::string& name) {
    return std::get<std::int64_t>(database.run(("PRAGMA " + name).c_str())[0][0]);
}

void bring_up_to_date(Database& database) {
    database.transact([&] {
        // Read again, since another process may have been first.
        for (std::int64_t version = pragma(database, "user_version"); version < schema_version; ++version) {
            database.run_script(fmt::format("{}; PRAGMA user_version = {}; PRAGMA application_id = {}",
                                            ledger_changes.at(version), version + 1, application_id));
        }
    });
}

}  // namespace

void create_ledger(const std::string& path) {
    write_file(path, "", {.secret = true, .overwrite = false});
    Database database(path);
    bring_up_to_date(database);
}

Database open_ledger(const std::string& path) {
    Database database(path);
    if (pragma(database, "application_id") != application_id) {
        throw Error(ErrorCode::invalid_file,
                    fmt::format("{}: is not a blindfit ledger; 'blindfit init' makes one", printable(path)));
    }
    const std::int64_t found = pragma(database, "user_version");
    if (found < 1 || found > schema_version) {
        throw Error(ErrorCode::invalid_file,
                    fmt::format("{}: is a ledger of version {}, and this release reads 1 to {}; upgrade blindfit",
                                printable(path), found, schema_version));
    }
    if (found < schema_version) {
        bring_up_to_date(database);
    }
    return database;
}

}  // namespace blindfit::rpc
