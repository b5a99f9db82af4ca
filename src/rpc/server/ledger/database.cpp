#include "rpc/server/ledger/ledger_file.hpp"

#include <fmt/format.h>
#include <sqlite3.h>

#include "blindfit/error.hpp"
#include "core/text.hpp"

namespace blindfit::rpc {
namespace {

constexpr int busy_milliseconds = 20000;

int bind_value(sqlite3_stmt* statement, int position, const Database::Value& value) {
    if (const auto* text = std::get_if<std::string>(&value)) {
        return sqlite3_bind_text(statement, position, text->data(), static_cast<int>(text->size()), SQLITE_STATIC);
    }
    const auto* number = std::get_if<std::int64_t>(&value);
    return number != nullptr ? sqlite3_bind_int64(statement, position, *number)
                             : sqlite3_bind_null(statement, position);
}

Database::Value read_column(sqlite3_stmt* statement, int column) {
    if (sqlite3_column_type(statement, column) == SQLITE_INTEGER) {
        return static_cast<std::int64_t>(sqlite3_column_int64(statement, column));
    }
    const auto* text = reinterpret_cast<const char*>(sqlite3_column_text(statement, column));
    return text == nullptr ? Database::Value() : std::string(text);
}

}  // namespace

Database::Database(std::string path) : path_(std::move(path)), connection_(nullptr, sqlite3_close) {
    sqlite3* connection = nullptr;
    const int outcome = sqlite3_open_v2(path_.c_str(), &connection, SQLITE_OPEN_READWRITE, nullptr);
    connection_.reset(connection);
    require(outcome == SQLITE_OK);
    sqlite3_busy_timeout(connection, busy_milliseconds);
    run("PRAGMA synchronous = EXTRA");  // A commit outlasts a power cut.
}

std::vector<Database::Row> Database::run(const char* sql, std::initializer_list<Value> values) {
    sqlite3_stmt* statement = nullptr;
    require(sqlite3_prepare_v2(connection_.get(), sql, -1, &statement, nullptr) == SQLITE_OK);
    const std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> owner(statement, sqlite3_finalize);
    int position = 0;
    for (const Value& value : values) {
        require(bind_value(statement, ++position, value) == SQLITE_OK);
    }
    std::vector<Row> rows;
    for (int outcome = 0; (outcome = sqlite3_step(statement)) != SQLITE_DONE;) {
        require(outcome == SQLITE_ROW);
        Row& row = rows.emplace_back();
        for (int column = 0; column < sqlite3_column_count(statement); ++column) {
            row.push_back(read_column(statement, column));
        }
    }
    return rows;
}

void Database::run_script(const std::string& sql) {
    require(sqlite3_exec(connection_.get(), sql.c_str(), nullptr, nullptr, nullptr) == SQLITE_OK);
}

void Database::transact(const std::function<void()>& work) {
    run("BEGIN IMMEDIATE");
    try {
        work();
        run("COMMIT");
    } catch (...) {
        sqlite3_exec(connection_.get(), "ROLLBACK", nullptr, nullptr, nullptr);
        throw;
    }
}

void Database::require(bool succeeded) const {
    if (succeeded) {
        return;
    }
    const int code = sqlite3_errcode(connection_.get());
    const bool damaged = code == SQLITE_NOTADB || code == SQLITE_CORRUPT;
    throw Error(damaged ? ErrorCode::invalid_file : ErrorCode::io,
                fmt::format("{}: {}; {}", printable(path_), sqlite3_errmsg(connection_.get()),
                            damaged ? "restore it from a backup" : "check the path, its permissions and the disk"));
}

}  // namespace blindfit::rpc
