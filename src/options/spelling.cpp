#include "options/spelling.hpp"

#include <algorithm>
#include <cctype>

#include "options/settings.hpp"

namespace blindfit {
namespace {

std::string in_words(const Setting& setting, std::string_view value, Spelling spelling) {
    if (spelling == Spelling::page) {  // Its controls are labelled so.
        std::string label = setting.name();
        std::ranges::replace(label, '-', ' ');
        label[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(label[0])));
        return fmt::format("\u201c{}\u201d{}{}", label, value.empty() ? "" : " ", value);
    }
    if (spelling == Spelling::cpp) {
        return value.empty() ? setting.member
                             : fmt::format("{} = {}", setting.member, value == "full" ? "4096" : value);
    }
    const bool is_word = value.find_first_not_of("0123456789") != std::string_view::npos;
    return fmt::format("{0}={1}{2}{1}", setting.keyword, is_word ? "\"" : "", value);
}

}  // namespace

std::string spell(const Message& message, Spelling spelling) {
    std::string text = message.text;
    if (spelling == Spelling::command || message.options.empty()) {
        return text;
    }
    Settings settings;
    std::vector<Setting> all{{.option = option::model, .member = "blindfit::Net", .keyword = "model"}};
    for (int group = 0; group <= static_cast<int>(Group::server); ++group) {
        std::ranges::move(settings.table(static_cast<Group>(group)), std::back_inserter(all));
    }
    for (auto mention = message.options.rbegin(); mention != message.options.rend(); ++mention) {
        const std::string words = text.substr(mention->start, mention->size);
        const std::string flag = words.substr(0, words.find(' '));
        if (const auto row = std::ranges::find(all, flag, &Setting::flag); row != all.end()) {
            const std::string value = words.substr(std::min(flag.size() + 1, words.size()));
            text.replace(mention->start, mention->size, in_words(*row, value, spelling));
        }
    }
    return text;
}

std::vector<std::string> warnings_among(const Notes& notes, Spelling spelling) {
    std::vector<std::string> warnings;
    for (const Note& note : notes) {
        if (note.level == Note::Level::warning) {
            warnings.push_back(spell(note, spelling));
        }
    }
    return warnings;
}

}  // namespace blindfit
