#include "cli/shell/command_line.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/wording.hpp"

namespace blindfit::cli {
namespace {

constexpr std::size_t option_column = 30;
constexpr std::size_t command_column = 15;

std::string spelling(const Option& option) {
    return option.name + (option.value.empty() ? "" : " " + option.value);
}

std::string option_entry(const Option& option) {
    const std::string letter = option.letter() == 0 ? "" : fmt::format("-{}, ", option.letter());
    const std::string choices = option.choices().empty() ? "" : fmt::format(" [{}]", fmt::join(option.choices(), "|"));
    return hanging("  " + letter + spelling(option), option_column,
                   option.help + choices + (option.is_repeatable() ? " (repeatable)" : ""));
}

bool is_everyday(const Option& option, const Command& command) {
    return command.everyday.empty() || option.is_positional() || option.is_required() ||
           std::ranges::count(command.everyday, option.name) > 0;
}

std::string usage(const Command& command) {
    std::string line = "Usage: blindfit " + command.name;
    for (const Option& option : command.options()) {
        if (option.is_required()) {
            line += " " + spelling(option);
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
    std::string offline = "\nTo check offline, with one file each way and no server, in this order:\n";
    for (const Command& command : commands) {
        (command.is_offline ? offline : text) += hanging("  " + command.name, command_column, command.summary);
    }
    text += offline + examples_section({commands.front().examples.front(),
                                        {"See a command's options and more examples", "blindfit check --help"}});
    return text + "\nExit status: 0 done, 1 fitness below --fail-under, 2 bad input or usage, 130 stopped by Ctrl-C.\n";
}

std::string command_help(const Command& command, bool shows_all) {
    std::string text = fmt::format("{}.\n\n{}", command.summary, usage(command));
    for (std::string_view rest = command.description; !rest.empty();) {
        const std::string_view paragraph = rest.substr(0, rest.find('\n'));
        text += paragraph.empty() ? "" : "\n" + hanging("", 0, paragraph);
        rest.remove_prefix(std::min(rest.size(), paragraph.size() + 1));
    }
    for (const OptionGroup& group : command.groups) {
        std::string entries;
        for (const Option& option : group.options) {
            entries += shows_all || is_everyday(option, command) ? option_entry(option) : "";
        }
        text += entries.empty() ? "" : fmt::format("\n{}:\n{}", group.title, entries);
    }
    if (!shows_all && !command.everyday.empty()) {
        text += fmt::format("\nThese are the everyday options. See all with 'blindfit {} --help-all'.\n", command.name);
    }
    return text + examples_section(command.examples);
}

}  // namespace blindfit::cli
