#include "options/spelling.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "options/settings.hpp"

namespace blindfit {
namespace {

/// The table, and the command's own flags for which the other front ends have something.
std::vector<Setting> spelt_options(Settings& settings) {
    std::vector<Setting> all{{.flag = "--model", .member = "blindfit::Net", .keyword = "model"},
                             {.flag = "--dry-run", .member = "dry_run()", .keyword = "dry_run"}};
    for (const Group group :
         {Group::log, Group::run, Group::connection, Group::model, Group::compile, Group::offer, Group::server}) {
        std::ranges::move(settings.table(group), std::back_inserter(all));
    }
    return all;
}

bool is_word_character(char c) {
    return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '-';
}

std::string_view first_word(std::string_view text) {
    return {text.begin(), std::ranges::find_if_not(text, is_word_character)};
}

/// The length of the quotation that opens `text`. A quote before a letter is an apostrophe.
std::size_t quotation_size(std::string_view text) {
    std::size_t end = text.find('\'', 1);
    while (end < text.size() - 1 && is_word_character(text[end + 1])) {
        end = text.find('\'', end + 1);
    }
    return end == std::string_view::npos ? 1 : end + 1;
}

/// Removes a flag from the front of `text`, with its value if that is one of its choices, and gives the other spelling.
std::string take_option(std::string_view& text, const Setting& setting, Spelling spelling) {
    text.remove_prefix(setting.flag.size());
    if (spelling == Spelling::page) {  // Its controls are labelled so.
        std::string label = setting.flag.substr(2);
        std::ranges::replace(label, '-', ' ');
        label[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(label[0])));
        return "\u201c" + label + "\u201d";
    }
    const std::string& name = spelling == Spelling::python ? setting.keyword : setting.member;
    const auto* words = std::get_if<Words>(&setting.field);
    const std::string_view value = text.starts_with(' ') ? first_word(text.substr(1)) : "";
    if (words == nullptr || (std::ranges::count(words->choices, value) == 0 && value != "full")) {
        return spelling == Spelling::python ? name + "=" : name;
    }
    text.remove_prefix(1 + value.size());
    return spelling == Spelling::python ? fmt::format("{}=\"{}\"", name, value)
                                        : fmt::format("{} = {}", name, value == "full" ? "4096" : value);
}

}  // namespace

std::string respell(std::string_view message, Spelling spelling) {
    Settings settings;
    const std::vector<Setting> options =
        spelling == Spelling::command ? std::vector<Setting>() : spelt_options(settings);
    // A message may open with the name of a file and a colon.
    const std::string_view opening = message.substr(0, message.find(": "));
    const bool names_file = opening.size() < message.size() && opening.find_first_of(";\n") == std::string_view::npos &&
                            !opening.starts_with("--");
    std::string text(names_file ? opening : "");
    message.remove_prefix(text.size());
    while (!message.empty()) {
        const bool starts_word = text.empty() || std::string_view(" (\n").find(text.back()) != std::string_view::npos;
        const auto option =
            starts_word ? std::ranges::find(options, first_word(message), &Setting::flag) : options.end();
        if (option != options.end()) {
            text += take_option(message, *option, spelling);
        } else {
            const std::size_t size = starts_word && message.starts_with('\'') ? quotation_size(message) : 1;
            text += message.substr(0, size);
            message.remove_prefix(size);
        }
    }
    return text;
}

Notes respelt(Notes notes, Spelling spelling) {
    for (Note& note : notes) {
        note.text = respell(note.text, spelling);
    }
    return notes;
}

std::vector<std::string> warnings_among(const Notes& notes, Spelling spelling) {
    std::vector<std::string> warnings;
    for (const Note& note : notes) {
        if (note.level == Note::Level::warning) {
            warnings.push_back(respell(note.text, spelling));
        }
    }
    return warnings;
}

}  // namespace blindfit
