#pragma once

#include <fmt/format.h>

#include <cstdint>
#include <cstdlib>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "cli/shell/console.hpp"
#include "options/settings.hpp"

namespace blindfit::cli {

inline constexpr int exit_success = 0;
inline constexpr int exit_below_threshold = 1;
inline constexpr int exit_error = 2;

/// The values that an option takes, where it does not take all.
using OneOf = std::vector<std::string>;
struct Range {
    std::int64_t low = 0;
    std::int64_t high = 0;
    bool is_whole = true;
};

/// How often an option is given.
enum class Times : std::uint8_t { at_most_once, once, any, at_least_once };

/// One declaration serves the parser, the help and shell completion.
struct Option {
    std::string name;   ///< "--model", or "LOG" for a positional argument.
    std::string value;  ///< What the help calls the value. Empty for a switch and for a positional argument.
    std::string help;
    std::variant<Path, OneOf, Range> takes = Path::none;
    Times times = Times::at_most_once;

    [[nodiscard]] bool is_positional() const { return !name.starts_with('-'); }
    [[nodiscard]] bool is_switch() const { return !is_positional() && value.empty(); }
    [[nodiscard]] bool is_required() const { return times == Times::once || times == Times::at_least_once; }
    [[nodiscard]] bool is_repeatable() const { return times == Times::any || times == Times::at_least_once; }
    [[nodiscard]] Path path() const { return std::holds_alternative<Path>(takes) ? std::get<Path>(takes) : Path::none; }
    [[nodiscard]] OneOf choices() const {
        return std::holds_alternative<OneOf>(takes) ? std::get<OneOf>(takes) : OneOf();
    }
    /// Its short form, which is the same in every command, or 0.
    [[nodiscard]] char letter() const {
        return name == "--model" || name == "--output" || name == "--quiet" || name == "--help" ? name[2] : '\0';
    }
};

struct OptionGroup {
    std::string title;
    std::vector<Option> options;
};

struct Example {
    std::string purpose;
    std::string command;
};

template <typename... Values>
[[nodiscard]] Error misuse(fmt::format_string<Values...> form, Values&&... values) {
    return {ErrorCode::invalid_usage, fmt::format(form, std::forward<Values>(values)...)};
}

/// What was given on the command line, checked against the declarations.
struct Arguments {
    std::map<std::string, std::vector<std::string>> values;  ///< By Option::name.

    [[nodiscard]] bool has(const std::string& name) const { return values.contains(name); }
    [[nodiscard]] std::vector<std::string> texts(const std::string& name) const {
        return has(name) ? values.at(name) : std::vector<std::string>();
    }
    [[nodiscard]] std::optional<std::string> text(const std::string& name) const {
        return has(name) ? std::optional(values.at(name).front()) : std::nullopt;
    }
    /// For an option that takes a Range.
    [[nodiscard]] std::optional<double> number(const std::string& name) const {
        return has(name) ? std::optional(std::strtod(text(name)->c_str(), nullptr)) : std::nullopt;
    }

    /// Throws if any option of the group was given. The message is the option's name and then `reason`.
    void refuse(const OptionGroup& group, const std::string& reason) const {
        for (const Option& option : group.options) {
            if (has(option.name)) {
                throw misuse("{} {}", option.name, reason);
            }
        }
    }
};

/// `run` returns the exit status, or throws Error. Every command also takes --help, --help-all and --quiet.
struct Command {
    std::string name;
    std::string summary;      ///< One line, with no full stop.
    std::string description;  ///< The help wraps it; a line break starts a paragraph.
    std::vector<OptionGroup> groups;
    /// For a command with many flags, those that --help shows beside the required ones. --help-all shows the rest.
    std::vector<std::string> everyday;
    std::vector<Example> examples;
    std::function<int(const Arguments&, const Console&)> run;
    bool is_offline = false;

    /// The options of all groups.
    [[nodiscard]] std::vector<Option> options() const {
        std::vector<Option> all;
        for (const OptionGroup& group : groups) {
            all.insert(all.end(), group.options.begin(), group.options.end());
        }
        return all;
    }
};

}  // namespace blindfit::cli
