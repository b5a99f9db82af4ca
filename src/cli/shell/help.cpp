#include "cli/shell/help.hpp"

#include <fmt/format.h>

#include "core/wording.hpp"

namespace blindfit::cli {
namespace {

constexpr std::size_t option_column = 30;
constexpr std::size_t command_column = 15;

std::string spelling(const Option& option) {
    const std::string letter = option.letter == 0 ? "" : fmt::format("-{}, ", option.letter);
    return letter + option.name + (option.value.empty() ? "" : " " + option.value);
}

std::string option_entry(const Option& option) {
    std::string help = option.help;
    if (!option.choices.empty()) {
        help += fmt::format(" [{}]", fmt::join(option.choices, "|"));
    }
    if (option.repeatable) {
        help += " (repeatable)";
    }
    return hanging("  " + spelling(option), option_column, help);
}

std::string usage(const Command& command) {
    std::string line = "Usage: blindfit " + command.name;
    for (const Option& option : command.options()) {
        if (option.required) {
            line += " " + option.name + (option.value.empty() ? "" : " " + option.value);
        } else if (option.is_positional()) {
            line += " [" + option.name + "]";
        }
    }
    return line + " [OPTIONS]\n";
}

std::string examples_section(const std::vector<Example>& examples) {
    std::string text = "\nExamples:\n";
    for (const Example& example : examples) {
        text += fmt::format("  # {}\n  {}\n", example.purpose, example.command);
    }
    return text;
}

}  // namespace

std::string program_help(const std::vector<Command>& commands) {
    std::string text =
        "Check an event log against a process model, while neither owner sees the other's input.\n\n"
        "Usage: blindfit COMMAND [OPTIONS]\n"
        "       blindfit --version\n\n"
        "Commands:\n";
    for (const Command& command : commands) {
        text += hanging("  " + command.name, command_column, command.summary);
    }
    text += examples_section(
        {commands.front().examples.front(), {"See a command's options and more examples", "blindfit check --help"}});
    return text + "\nExit status: 0 done, 1 fitness below --fail-under, 2 bad input or usage, 130 stopped by Ctrl-C.\n";
}

std::string command_help(const Command& command) {
    std::string text = fmt::format("{}.\n\n{}", command.summary, usage(command));
    for (std::string_view rest = command.description; !rest.empty();) {
        const std::string_view paragraph = rest.substr(0, rest.find('\n'));
        text += paragraph.empty() ? "" : "\n" + hanging("", 0, paragraph);
        rest.remove_prefix(std::min(rest.size(), paragraph.size() + 1));
    }
    for (const OptionGroup& group : command.groups) {
        text += fmt::format("\n{}:\n", group.title);
        for (const Option& option : group.options) {
            text += option_entry(option);
        }
    }
    return text + examples_section(command.examples);
}

}  // namespace blindfit::cli
