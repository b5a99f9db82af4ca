#include "options/settings.hpp"

#include "core/overloaded.hpp"
#include "model/petri_net.hpp"

namespace blindfit {
namespace {

void read_words(const JsonField& field, const Words& words) {
    if (words.repeatable && field.size() == 0) {
        field.fail("is empty");
    }
    for (const JsonField& word : words.repeatable ? field.list(std::identity()) : std::vector{field}) {
        words.set(words.choices.empty() ? word.text() : words.choices[word.choice({"value", words.choices})]);
    }
}

void read_setting(const JsonField& field, const Setting& setting,
                  const std::function<std::string(const JsonField&)>& path_of) {
    std::visit(Overloaded{[&](bool* on) { *on = field.boolean(); },
                          [&](std::optional<std::string>* text) {
                              *text = setting.path == Path::none ? field.text() : path_of(field);
                          },
                          [&](std::vector<std::string>* texts) { *texts = field.texts(); },
                          [&](NameMap* names) { *names = field.pairs(); },
                          [&](Marking* marking) {
                              for (const std::string& place : field.names()) {
                                  (*marking)[place] = static_cast<int>(field[place].integer(1, max_tokens));
                              }
                          },
                          [&](const Words& words) { read_words(field, words); },
                          [&](const Number& number) { number.set(field.integer(number.low, number.high)); }},
               setting.field);
}

}  // namespace

std::set<std::string> read_settings(const JsonField& object, std::initializer_list<Group> groups, Settings& settings,
                                    const std::function<std::string(const JsonField&)>& path_of) {
    std::set<std::string> keywords;
    for (const Group group : groups) {
        for (const Setting& setting : settings.table(group)) {
            keywords.insert(setting.keyword);
            if (object.has(setting.keyword)) {
                read_setting(object[setting.keyword], setting, path_of);
            }
        }
    }
    return keywords;
}

}  // namespace blindfit
