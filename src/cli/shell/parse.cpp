// The only file that includes CLI11, which is slow to compile.
#include "cli/shell/parse.hpp"

#include <fmt/format.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>

#include "blindfit/error.hpp"
#include "core/text.hpp"

namespace blindfit::cli {
namespace {

[[noreturn]] void misuse(const Command& command, const std::string& problem) {
    throw Error(ErrorCode::invalid_usage, fmt::format("{} (see 'blindfit {} --help')", problem, command.name));
}

void declare(CLI::App& app, const Option& option) {
    const std::string names = option.letter == 0 ? option.name : fmt::format("-{},{}", option.letter, option.name);
    if (option.is_switch()) {
        app.add_flag(names)->disable_flag_override();
    } else if (option.is_positional() && option.repeatable) {
        app.add_option(names)->expected(-1)->allow_extra_args()->take_all();
    } else {
        app.add_option(names)->take_all();
    }
}

void check_values(const Command& command, const Option& option, const std::vector<std::string>& values) {
    if (values.empty() && option.required) {
        misuse(command, fmt::format("{} is missing", option.name));
    }
    if (values.size() > 1 && !option.repeatable && !option.is_switch()) {
        misuse(command, fmt::format("{} is given more than once", option.name));
    }
    for (const std::string& value : values) {
        if (!option.choices.empty() && std::ranges::count(option.choices, value) == 0) {
            misuse(command, fmt::format("{} takes one of {}, not {}", option.name, fmt::join(option.choices, ", "),
                                        quote(value)));
        }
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
            misuse(command, fmt::format("unknown option {}{}", quote(word), suggestion(word, names)));
        }
        if (word != "--") {
            misuse(command, fmt::format("unexpected argument {}{}", quote(word),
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

Arguments parse_arguments(const Command& command, std::vector<std::string> words) {
    const std::vector<Option> options = command.options();
    CLI::App app;
    app.set_help_flag();
    app.allow_extras();
    for (const Option& option : options) {
        declare(app, option);
    }
    try {
        std::ranges::reverse(words);  // CLI11 takes them from the back.
        app.parse(words);
    } catch (const CLI::ParseError& error) {
        const std::string text = error.what();
        misuse(command, text.ends_with("missing") ? text.substr(0, text.find(':')) + " needs a value" : text);
    }

    const bool wants_help = app.count("--help") > 0;
    if (!wants_help) {
        refuse_leftovers(command, app);
    }
    std::map<std::string, std::vector<std::string>> given;
    for (const Option& option : options) {
        const std::vector<std::string>& values = app.get_option(option.name)->results();
        if (!wants_help) {
            check_values(command, option, values);
        }
        if (!values.empty()) {
            given[option.name] = values;
        }
    }
    return Arguments(std::move(given));
}

}  // namespace blindfit::cli
