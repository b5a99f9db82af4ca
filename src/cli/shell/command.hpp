#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "cli/shell/console.hpp"
#include "options/settings.hpp"

namespace blindfit::cli {

inline constexpr int exit_success = 0;
inline constexpr int exit_below_threshold = 1;
inline constexpr int exit_error = 2;

/// One declaration serves the parser, the help and shell completion.
struct Option {
    std::string name;   ///< "--model", or "LOG" for a positional argument.
    std::string value;  ///< What the help calls the value. Empty for a switch and for a positional argument.
    std::string help;
    Path path = Path::none;
    std::vector<std::string> choices;  ///< If there are any, every other value is refused.
    bool required = false;
    bool repeatable = false;
    char letter = 0;  ///< A short form, such as 'o' for -o.

    [[nodiscard]] bool is_positional() const { return !name.starts_with('-'); }
    [[nodiscard]] bool is_switch() const { return !is_positional() && value.empty(); }
};

struct OptionGroup {
    std::string title;
    std::vector<Option> options;
};

struct Example {
    std::string purpose;
    std::string command;
};

/// The values given on the command line, by Option::name. Bad values throw Error (invalid_usage).
class Arguments {
public:
    explicit Arguments(std::map<std::string, std::vector<std::string>> values) : values_(std::move(values)) {}

    [[nodiscard]] bool has(const std::string& name) const { return values_.contains(name); }
    [[nodiscard]] std::optional<std::string> text(const std::string& name) const;
    [[nodiscard]] std::vector<std::string> texts(const std::string& name) const;
    [[nodiscard]] std::optional<std::int64_t> integer(const std::string& name, std::int64_t low,
                                                      std::int64_t high) const;
    [[nodiscard]] std::optional<double> number(const std::string& name, double low, double high) const;

    /// Throws if any option of the group was given. The message is the option's name and then `reason`.
    void refuse(const OptionGroup& group, const std::string& reason) const;

private:
    std::map<std::string, std::vector<std::string>> values_;
};

/// `run` returns the exit status, or throws Error. Every command also takes --help and --quiet.
struct Command {
    std::string name;
    std::string summary;      ///< One line, with no full stop.
    std::string description;  ///< The help wraps it; a line break starts a paragraph.
    std::vector<OptionGroup> groups;
    std::vector<Example> examples;
    std::function<int(const Arguments&, const Console&)> run;

    /// The options of all groups.
    [[nodiscard]] std::vector<Option> options() const;
};

/// Reads a whole number within limits. `what` starts the message of the Error (invalid_usage).
[[nodiscard]] std::int64_t parse_integer(const std::string& what, const std::string& text, std::int64_t low,
                                         std::int64_t high);

}  // namespace blindfit::cli
