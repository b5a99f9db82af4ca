#include "rpc/server/ledger/ledger_file.hpp"

#include <fmt/format.h>

#include <array>
#include <vector>

#include "blindfit/error.hpp"
#include "core/files.hpp"
#include "core/text.hpp"

namespace blindfit::rpc {
namespace {

constexpr std::int64_t application_id = 0x62666c67;  // "bflg"
constexpr std::int64_t schema_version = 2;

/// For each version from 1, the statements that make it of the one before. They only add, so a replica of an earlier
/// release that has the file open can go on until it is restarted.
const std::array<std::vector<const char*>, schema_version>& ledger_changes() {
    static const std::array<std::vector<const char*>, schema_version> changes{{
        {R"(CREATE TABLE clients (
    name TEXT PRIMARY KEY NOT NULL,
    credential TEXT NOT NULL UNIQUE,
    models TEXT NOT NULL,
    quota INTEGER CHECK (quota >= 0),
    spent INTEGER NOT NULL DEFAULT 0,
    revoked INTEGER NOT NULL DEFAULT 0) STRICT)",
         R"(CREATE TABLE reservations (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    client TEXT NOT NULL,
    lanes INTEGER NOT NULL,
    holder INTEGER NOT NULL) STRICT)"},
        {"ALTER TABLE clients ADD COLUMN monthly INTEGER NOT NULL DEFAULT 0",
         R"(CREATE TABLE older_credentials (
    credential TEXT PRIMARY KEY NOT NULL,
    client TEXT NOT NULL,
    revoked INTEGER NOT NULL) STRICT)",
         R"(CREATE TABLE usage (
    client TEXT NOT NULL,
    month TEXT NOT NULL,
    model TEXT NOT NULL,
    batches INTEGER NOT NULL,
    lanes INTEGER NOT NULL,
    PRIMARY KEY (client, month, model)) STRICT)"},
    }};
    return changes;
}

std::int64_t pragma(Database& database, const std::string& name) {
    return std::get<std::int64_t>(database.run(("PRAGMA " + name).c_str())[0][0]);
}

void bring_up_to_date(Database& database) {
    database.transact([&] {
        // Read again, since another process may have been first.
        for (std::int64_t version = pragma(database, "user_version"); version < schema_version; ++version) {
            for (const char* statement : ledger_changes().at(version)) {
                database.run(statement);
            }
            database.run(fmt::format("PRAGMA user_version = {}", version + 1).c_str());
        }
        database.run(fmt::format("PRAGMA application_id = {}", application_id).c_str());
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
