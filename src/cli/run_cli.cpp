#include "cli/run_cli.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "cli/commands.hpp"
#include "cli/shell/command_line.hpp"
#include "cli/shell/signals.hpp"
#include "core/secrets.hpp"
#include "core/text.hpp"
#include "core/version.hpp"

namespace blindfit {
namespace cli {
namespace {

const Command& find_command(const std::vector<Command>& commands, const std::string& name) {
    std::vector<std::string> names;
    for (const Command& command : commands) {
        if (command.name == name) {
            return command;
        }
        names.push_back(command.name);
    }
    throw misuse("unknown command {}{} (see 'blindfit --help')", quote(name), suggestion(name, names));
}

int dispatch(std::vector<std::string> words, const Console& console) {
    const std::vector<Command> commands = all_commands();
    if (words.empty()) {
        console.status(program_help(commands));
        return exit_error;
    }
    if (words[0] == "--version") {
        console.print(fmt::format("blindfit {}\n", version()));
        return exit_success;
    }
    if (words[0] == "--help" || words[0] == "--help-all" || words[0] == "-h" || words[0] == "help") {
        console.print(words.size() > 1 ? command_help(find_command(commands, words[1]), words[0] == "--help-all")
                                       : program_help(commands));
        return exit_success;
    }
    if (words.size() > 1 && (words[0] == "--quiet" || words[0] == "-q")) {
        std::swap(words[0], words[1]);
    }
    const Command& command = find_command(commands, words[0]);
    const Arguments arguments = parse_arguments(command, {words.begin() + 1, words.end()});
    if (arguments.has("--help") || arguments.has("--help-all")) {
        console.print(command_help(command, arguments.has("--help-all")));
        return exit_success;
    }
    check_paths(command, arguments);
    return command.run(arguments, Console(arguments.has("--quiet")));
}

/// The one place where failures become messages and exit statuses.
int dispatch_and_translate(std::vector<std::string> words) {
    const NoCoreDump no_core_dump;
    const auto handlers = handle_signals();
    const Console console(false);
    try {
        return dispatch(std::move(words), console);
    } catch (const Error& error) {
        // A signal also interrupts system calls, and the errors that follow from that are not worth showing.
        if (error.code() == ErrorCode::cancelled || stop_flag()->load()) {
            console.status("Stopped.");
            return stopped_exit_status();
        }
        console.error(error.what());
    } catch (const std::bad_alloc&) {
        console.error("out of memory; try a smaller input, or fewer --jobs");
    } catch (const std::exception& error) {
        console.error(fmt::format("a fault in blindfit itself: {}; please report it", error.what()));
    }
    return exit_error;
}

}  // namespace

std::vector<Command> all_commands() {
    std::vector<Command> commands{check_command(),    inspect_command(),   report_command(),  serve_command(),
                                  init_command(),     clients_command(),   renew_command(),   shape_command(),
                                  describe_command(), keygen_command(),    encrypt_command(), evaluate_command(),
                                  decrypt_command(),  completion_command()};
    for (Command& command : commands) {
        command.groups.push_back({"General",
                                  {{"--quiet", "", "Print only warnings and errors on standard error"},
                                   {"--help", "", "Show the help"},
                                   {"--help-all", "", "Show the help with every option"}}});
    }
    return commands;
}

}  // namespace cli

int run_cli(int argc, const char* const* argv) {
    return cli::dispatch_and_translate({argv + std::min(argc, 1), argv + argc});
}

}  // namespace blindfit
