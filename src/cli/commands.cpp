#include "cli/commands.hpp"

namespace blindfit::cli {

std::vector<Command> all_commands() {
    std::vector<Command> commands;
    commands.push_back(check_command());
    commands.push_back(inspect_command());
    commands.push_back(report_command());
    commands.push_back(serve_command());
    commands.push_back(init_command());
    commands.push_back(clients_command());
    commands.push_back(renew_command());
    commands.push_back(shape_command());
    commands.push_back(describe_command());
    commands.push_back(keygen_command());
    commands.push_back(encrypt_command());
    commands.push_back(evaluate_command());
    commands.push_back(decrypt_command());
    commands.push_back(completion_command());

    const OptionGroup general{
        "General",
        {{.name = "--quiet", .help = "Print only warnings and errors on standard error", .letter = 'q'},
         {.name = "--help", .help = "Show this help", .letter = 'h'}}};
    for (Command& command : commands) {
        command.groups.push_back(general);
    }
    return commands;
}

}  // namespace blindfit::cli
