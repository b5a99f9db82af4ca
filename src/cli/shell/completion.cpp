#include <fmt/format.h>

#include "cli/commands.hpp"

namespace blindfit::cli {
namespace {

/// The first clause of a help text, without the characters that a shell's completion syntax would act on.
std::string hint(const std::string& help) {
    std::string text = help.substr(0, help.find_first_of("(;:["));
    std::erase_if(text, [](char c) { return std::string_view("'\"\\`$]").find(c) != std::string_view::npos; });
    return text.substr(0, text.find_last_not_of(' ') + 1);
}

std::string bash_reply(const Option& option) {
    if (option.path() != Path::none) {
        return "compopt -o default";
    }
    return option.choices().empty() ? ":" : fmt::format("offers='{}'", fmt::join(option.choices(), " "));
}

std::string bash_script(const std::vector<Command>& commands) {
    std::string names;
    std::string cases;
    for (const Command& command : commands) {
        names += command.name + " ";
        std::string flags;
        std::string positional;
        for (const Option& option : command.options()) {
            if (option.is_positional()) {
                positional += bash_reply(option) + "; ";
                continue;
            }
            flags += " " + option.name;
            if (!option.is_switch()) {
                const std::string letter =
                    option.letter() == 0 ? "" : fmt::format(" | '{} -{} '*", command.name, option.letter());
                cases += fmt::format("    '{} {} '*{}) {} ;;\n", command.name, option.name, letter, bash_reply(option));
            }
        }
        cases += fmt::format("    '{} '*' -') offers='{}' ;;\n", command.name, flags.substr(1));
        cases += fmt::format("    '{} '*) {}: ;;\n", command.name, positional);
    }
    return fmt::format(
        "_blindfit() {{\n"
        "  local word=${{COMP_WORDS[COMP_CWORD]}} offers=\n"
        "  if ((COMP_CWORD == 1)); then\n"
        "    offers='{}--help --version'\n"
        "  else\n"
        "    case \"${{COMP_WORDS[1]}} ${{COMP_WORDS[COMP_CWORD - 1]}} ${{word:0:1}}\" in\n{}"
        "    esac\n"
        "  fi\n"
        "  COMPREPLY=($(compgen -W \"$offers\" -- \"$word\"))\n"
        "}}\n"
        "complete -F _blindfit blindfit\n",
        names, cases);
}

std::string zsh_specification(const Option& option) {
    const std::string action = option.path() != Path::none ? "_files"
                               : option.choices().empty()  ? " "
                                                           : fmt::format("({})", fmt::join(option.choices(), " "));
    const std::string_view repeat = option.is_repeatable() ? "*" : "";
    if (option.is_positional()) {
        return fmt::format("'{}:{}:{}'", repeat, hint(option.name), action);
    }
    return fmt::format("'{}{}[{}]{}'", repeat, option.name, hint(option.help),
                       option.is_switch() ? "" : fmt::format(":{}:{}", hint(option.value), action));
}

std::string zsh_script(const std::vector<Command>& commands) {
    std::string names;
    std::string cases;
    for (const Command& command : commands) {
        names += fmt::format("    '{}:{}'\n", command.name, hint(command.summary));
        cases += fmt::format("    {}) _arguments", command.name);
        for (const Option& option : command.options()) {
            cases += " \\\n      " + zsh_specification(option);
        }
        cases += " ;;\n";
    }
    return fmt::format(
        "#compdef blindfit\n"
        "_blindfit() {{\n"
        "  local -a names=(\n{}  )\n"
        "  if ((CURRENT == 2)); then\n"
        "    _describe command names\n"
        "    return\n"
        "  fi\n"
        "  shift words\n"
        "  ((CURRENT--))\n"
        "  case $words[1] in\n{}  esac\n"
        "}}\n"
        "if [[ $funcstack[1] == _blindfit ]]; then _blindfit \"$@\"; else compdef _blindfit blindfit; fi\n",
        names, cases);
}

std::string fish_script(const std::vector<Command>& commands) {
    std::string script = "complete -c blindfit -f\ncomplete -c blindfit -n __fish_use_subcommand -l version\n";
    for (const Command& command : commands) {
        script += fmt::format("complete -c blindfit -n __fish_use_subcommand -a {} -d '{}'\n", command.name,
                              hint(command.summary));
        for (const Option& option : command.options()) {
            script += fmt::format("complete -c blindfit -n '__fish_seen_subcommand_from {}'", command.name);
            if (!option.is_positional()) {
                script += fmt::format(" -l {} -d '{}'", option.name.substr(2), hint(option.help));
                script += option.letter() == 0 ? "" : fmt::format(" -s {}", option.letter());
                script += option.is_switch() ? "" : " -r";
            }
            script += option.path() == Path::none ? " -f" : " -F";
            script += option.choices().empty() ? "\n" : fmt::format(" -a '{}'\n", fmt::join(option.choices(), " "));
        }
    }
    return script;
}

int print_script(const Arguments& arguments, const Console& console) {
    const std::string shell = *arguments.text("SHELL");
    console.print((shell == "bash" ? bash_script : shell == "zsh" ? zsh_script : fish_script)(all_commands()));
    return exit_success;
}

}  // namespace

Command completion_command() {
    return {
        .name = "completion",
        .summary = "Print a shell completion script",
        .groups = {{"Arguments", {{"SHELL", "", "The shell", OneOf{"bash", "zsh", "fish"}, Times::once}}}},
        .examples = {{"In ~/.bashrc", "source <(blindfit completion bash)"},
                     {"In ~/.zshrc, after compinit", "source <(blindfit completion zsh)"},
                     {"Once, for fish", "blindfit completion fish > ~/.config/fish/completions/blindfit.fish"}},
        .run = print_script,
    };
}

}  // namespace blindfit::cli
