#include "options/spelling.hpp"

#include <algorithm>
#include <cctype>
#include <map>

#include "options/settings.hpp"

namespace blindfit {
namespace {

/// As the page's controls are labelled.
std::string in_pages_words(const Setting& setting, std::string_view value) {
    static const std::map<std::pair<std::string_view, std::string_view>, std::string_view> own_words{
        {{option::method.flag, "replay"}, "the question \u201cHow well does it all fit?\u201d"},
        {{option::method.flag, "alignments"},
         "the method \u201calignments\u201d (used for \u201cWhat went wrong?\u201d)"},
        {{option::method.flag, "track"}, "the question \u201cWhere are my open orders?\u201d"},
        {{option::method.flag, ""}, "the method"},
        {{option::lifecycle.flag, "all"}, "\u201cLifecycle\u201d set to \u201cAll events\u201d"}};
    if (const auto found = own_words.find({setting.option.flag, value}); found != own_words.end()) {
        return std::string(found->second);
    }
    std::string label = setting.name();
    std::ranges::replace(label, '-', ' ');
    const std::string rest = value.empty() ? "" : fmt::format(" {}", value);
    if (setting.member.starts_with("Net::")) {
        return fmt::format("the model owner's setting '{}{}'", label, rest);
    }
    label[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(label[0])));
    return fmt::format("\u201c{}\u201d{}", label, rest);
}

/// The page has no model at hand, and one thread.
bool is_beyond_page(const Setting& setting) {
    return setting.member.starts_with("ModelOptions::") || setting.option.flag == option::model.flag ||
           setting.option.flag == option::jobs.flag;
}

/// Removes the clause around a mention, with the comma or semicolon before it, or else its brackets. If it has none of
/// these, nothing is left. Gives the place from which the text has changed.
std::size_t drop_clause(std::string& text, const Message::Mention& mention) {
    std::size_t start = text.find_last_of(",;(", mention.start);
    std::size_t end = text.find_first_of(",;)", mention.start + mention.size);
    if (start == std::string::npos) {
        text.clear();
        return 0;
    }
    if (text[start] == '(') {
        end = std::min(text.find(')', start), text.size()) + 1;
        start = text.substr(0, start).find_last_not_of(' ') + 1;
    }
    text.erase(start, end - start);
    return start;
}

std::string in_words(const Setting& setting, std::string_view value, Spelling spelling) {
    if (spelling == Spelling::page) {
        return in_pages_words(setting, value);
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
    std::size_t untouched = text.size();
    for (auto mention = message.options.rbegin(); mention != message.options.rend(); ++mention) {
        if (mention->start >= untouched) {
            continue;
        }
        const std::string words = text.substr(mention->start, mention->size);
        const std::string flag = words.substr(0, words.find(' '));
        const auto row = std::ranges::find(all, flag, &Setting::flag);
        if (row != all.end() && spelling == Spelling::page && is_beyond_page(*row)) {
            untouched = drop_clause(text, *mention);
        } else if (row != all.end()) {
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
