#pragma once

#include <cstdint>
#include <functional>
#include <initializer_list>
#include <memory>
#include <string>
#include <variant>
#include <vector>

struct sqlite3;

namespace blindfit::rpc {

/// A connection to an existing SQLite file, for one thread at a time. Failures are Error (io, invalid_file).
class Database {
public:
    using Value = std::variant<std::monostate, std::int64_t, std::string>;
    using Row = std::vector<Value>;

    explicit Database(std::string path);

    /// Runs one statement, with a value for each "?" in it.
    std::vector<Row> run(const char* sql, std::initializer_list<Value> values = {});
    /// Runs several, which take no values.
    void run_script(const std::string& sql);

    /// Runs `work` with all other writers shut out. Its changes are on disk when this returns, or undone if it throws.
    void transact(const std::function<void()>& work);

private:
    void require(bool succeeded) const;

    std::string path_;
    std::unique_ptr<sqlite3, int (*)(sqlite3*)> connection_;
};

// The ledger's tables, in each version.

/// Makes an empty ledger, for its owner alone. Never overwrites one. Throws Error (io).
void create_ledger(const std::string& path);

/// Opens a ledger, and brings an older one up to date in one transaction, which happens whole or not at all.
/// Throws Error (io, invalid_file).
[[nodiscard]] Database open_ledger(const std::string& path);

}  // namespace blindfit::rpc
