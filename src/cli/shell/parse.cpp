// The only file that includes CLI11, which is slow to compile.
#include "cli/shell/command_line.hpp"

#include <fmt/format.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>

#include "core/text.hpp"

namespace blindfit::cli {
namespace {

[[noreturn]] void refuse(const Command& command, const std::string& problem) {
    throw misuse("{} (see 'blindfit {} --help')", problem, command.name);
}

/// CLI11's check, with a complaint that says what would do.
CLI::Validator wanting(const std::string& wanted, const CLI::Validator& check) {
    return {[=](const std::string& text) {
                return check(text).empty() ? "" : fmt::format("takes {}, not {}", wanted, quote(text));
            },
            ""};
}

CLI::Validator within(const Range& range) {
    // CLI11 would take "nan" to be in every range, and a whole number that starts with 0 to be octal.
    const auto decimal = [signs = range.is_whole ? "0123456789" : "0123456789.eE-"](const std::string& text) {
        return text.find_first_not_of(signs) == std::string::npos ? "" : "not decimal";
    };
    return wanting(
        fmt::format("a {}number from {} to {}", range.is_whole ? "whole " : "", range.low, range.high),
        CLI::Validator(decimal, "") & CLI::Range(static_cast<double>(range.low), static_cast<double>(range.high)));
}

void declare(CLI::App& app, const Option& option) {
    const std::string names = option.letter() == 0 ? option.name : fmt::format("-{},{}", option.letter(), option.name);
    CLI::Option* declared = option.is_switch() ? app.add_flag(names)->disable_flag_override() : app.add_option(names);
    declared->required(option.is_required());
    if (option.is_positional() && option.is_repeatable()) {
        declared->expected(-1)->allow_extra_args();
    }
    if (option.is_repeatable()) {
        declared->take_all();
    }
    if (const auto* choices = std::get_if<OneOf>(&option.takes)) {
        declared->check(wanting(fmt::format("one of {}", fmt::join(*choices, ", ")), CLI::IsMember(*choices)));
    } else if (const auto* range = std::get_if<Range>(&option.takes)) {
        declared->check(within(*range));
    }
}

/// What CLI11 objects to, if anything. Its texts start with the option's name.
std::optional<std::string> objection_to(std::vector<std::string> words, CLI::App& app) {
    try {
        std::ranges::reverse(words);  // CLI11 takes them from the back.
        app.parse(words);
        return std::nullopt;
    } catch (const CLI::ParseError& error) {
        const std::string text = error.what();
        const std::string name = text.substr(0, text.find_first_of(": "));
        return error.get_name() == "ValidationError"  ? name + text.substr(name.size() + 1)
               : error.get_name() == "RequiredError"  ? name + " is missing"
               : text.ends_with("missing")            ? name + " needs a value"
               : text.starts_with(name + ": At Most") ? name + " is given more than once"
                                                      : text;
    }
}

void refuse_leftovers(const Command& command, const CLI::App& app) {
    std::vector<std::string> names;
    for (const Option& option : command.options()) {
        names.push_back(option.name);
    }
    const bool lacks_model = std::ranges::count(names, "--model") > 0 && app.count("--model") == 0;
    for (const std::string& word : app.remaining()) {
        if (word.size() > 1 && word.starts_with('-') && word != "--") {
            refuse(command, fmt::format("unknown option {}{}", quote(word), suggestion(word, names)));
        }
        if (word != "--") {
            refuse(command, fmt::format("unexpected argument {}{}", quote(word),
                                        lacks_model ? "; if it is the model, put --model before it" : ""));
        }
    }
}

}  // namespace

std::string suggestion(const std::string& word, const std::vector<std::string>& names) {
    std::string hint;
    std::ptrdiff_t longest = word.starts_with("--") ? 4 : 1;
    for (const std::string& name : names) {
        const std::ptrdiff_t shared = std::ranges::mismatch(word, name).in1 - word.begin();
        if (shared > longest) {
            longest = shared;
            hint = fmt::format("; did you mean '{}'?", name);
        }
    }
    return hint;
}

std::int64_t parse_integer(const std::string& what, const std::string& text, const Range& range) {
    if (const std::string complaint = within(range)(text); !complaint.empty()) {
        throw misuse("{} {}", what, complaint);
    }
    return std::stoll(text);
}

Arguments parse_arguments(const Command& command, std::vector<std::string> words) {
    CLI::App app;
    app.set_help_flag();
    app.allow_extras();
    for (const Option& option : command.options()) {
        declare(app, option);
    }
    const std::optional<std::string> objection = objection_to(std::move(words), app);
    Arguments arguments;
    for (const CLI::Option* given : app.parse_order()) {
        arguments.values[given->get_name()] = given->results();
    }
    if (!arguments.has("--help") && !arguments.has("--help-all")) {
        refuse_leftovers(command, app);
        if (objection) {
            refuse(command, *objection);
        }
    }
    return arguments;
}

}  // namespace blindfit::cli
