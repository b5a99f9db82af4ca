#pragma once

// The one table of options. The command's flags, Python's keywords, the server's configuration, the evidence and the
// spelling of options in messages all come from it.

#include <functional>
#include <map>
#include <set>
#include <string>
#include <variant>
#include <vector>

#include "blindfit/blindfit.hpp"
#include "core/option.hpp"
#include "json/reader.hpp"

namespace blindfit {

enum class Group : std::uint8_t {
    log,         ///< Reading the log.
    run,         ///< The log owner's choices.
    connection,  ///< Reaching a server.
    model,       ///< Reading the model.
    compile,     ///< The model owner's choices.
    offer,       ///< Offering a model to others.
    server,
};

/// Whether a value names a file. A command checks its outputs to be writable and to be no other file of that command,
/// and at most one input may be "-".
enum class Path : std::uint8_t { none, input, output, other };

/// A value that is given in words. `set` takes each in turn, and throws Error (invalid_usage).
struct Words {
    std::function<void(const std::string&)> set;
    std::function<std::string()> get;
    std::vector<std::string> choices;  ///< If there are any, no other word is taken.
    bool repeatable = false;
};

struct Number {
    std::function<void(std::int64_t)> set;
    std::function<std::string()> get;
    std::int64_t low = 0;
    std::int64_t high = 0;  ///< For numbers in text. A program's own values are checked where they are used.
};

using Marking = std::map<std::string, int>;
using NameMap = std::map<std::string, std::string>;

/// One option, and where its value goes.
struct Setting {
    Option option;
    std::string value;  ///< What the help calls the value. Empty for a switch.
    std::string help;
    std::variant<bool*, std::optional<std::string>*, std::vector<std::string>*, Marking*, NameMap*, Words, Number>
        field;
    std::string member;  ///< In C++: "LogOptions::case_column".
    Path path = Path::none;
    std::string keyword;  ///< In Python and in a server's configuration: "case_column".

    [[nodiscard]] std::string flag() const { return std::string(option.flag); }
    /// In the evidence: "case-column".
    [[nodiscard]] std::string name() const { return flag().substr(2); }
};

/// The values of all options. A front end sets them through `table`, and notes their flags in `given`.
struct Settings {
    Options options;
    Net net;
    Connection connection;
    ServeOptions serving;
    bool has_net = false;              ///< Whether `net.file` is set.
    std::set<std::string_view> given;  ///< Flags.

    /// Its fields point into this object.
    [[nodiscard]] std::vector<Setting> table(Group group);

    /// The values of a group that are not at their defaults, as the evidence records them.
    [[nodiscard]] NameMap recorded(Group group);

    /// These throw Error (invalid_usage) if the given options do not go together.
    [[nodiscard]] NetOrConnection model_to_check();
    [[nodiscard]] ServeOptions serve_options();
    /// The message is the first given flag of these groups, and then `reason`.
    void refuse(std::initializer_list<Group> groups, const Message& reason);
};

inline constexpr std::size_t max_idle_days = 100'000;

/// Reads a value of --lanes: "auto", "full" or a power of two. Throws Error (invalid_usage).
[[nodiscard]] std::optional<std::uint32_t> parse_lanes(std::string_view text);

/// Sets the options of these groups from the members of an object, which go by their keywords. `path_of` reads a value
/// that names a file. Gives all the groups' keywords. Throws Error (invalid_file, invalid_usage).
std::set<std::string> read_settings(const JsonField& object, std::initializer_list<Group> groups, Settings& settings,
                                    const std::function<std::string(const JsonField&)>& path_of);

}  // namespace blindfit
