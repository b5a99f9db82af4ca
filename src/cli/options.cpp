#include "cli/options.hpp"

#include <algorithm>
#include <array>

#include "cli/shell/command_line.hpp"
#include "cli/shell/signals.hpp"
#include "core/overloaded.hpp"
#include "log/labels/activity_map.hpp"
#include "serving/offer.hpp"

namespace blindfit::cli {
namespace {

void set_from_text(const Setting& setting, const std::string& text) {
    const auto add_tokens = [&](Marking* marking) {
        const std::size_t equals = text.rfind('=');
        (*marking)[text.substr(0, equals)] +=
            equals == std::string::npos ? 1
                                        : static_cast<int>(parse_integer(setting.flag() + " PLACE=N",
                                                                         text.substr(equals + 1), {1, max_tokens}));
    };
    std::visit(Overloaded{[](bool* on) { *on = true; }, [&](std::optional<std::string>* value) { *value = text; },
                          [&](std::vector<std::string>* values) { values->push_back(text); },
                          [&](NameMap* names) { *names = read_activity_map(text); },
                          [&](const Words& words) { words.set(text); },
                          [&](const Number& number) { number.set(std::stoll(text)); }, add_tokens},
               setting.field);
}

Option flag_of(const Setting& setting) {
    Option flag{setting.flag(), setting.value, setting.help, setting.path};
    const auto* words = std::get_if<Words>(&setting.field);
    if (words != nullptr && !words->choices.empty()) {
        flag.takes = words->choices;
    } else if (const auto* number = std::get_if<Number>(&setting.field)) {
        flag.takes = Range{number->low, number->high};
    }
    if ((words != nullptr && words->repeatable) || std::holds_alternative<Marking*>(setting.field) ||
        std::holds_alternative<std::vector<std::string>*>(setting.field)) {
        flag.times = Times::any;
    }
    return flag;
}

}  // namespace

OptionGroup flags_of(Group group, const std::vector<std::string>& without) {
    constexpr std::array titles{"Reading the log (what is not given is detected)",
                                "The log owner's choices",
                                "A model on a server",
                                "Reading the model",
                                "The model owner's choices",
                                "Offering the model",
                                "Server"};
    OptionGroup flags{titles.at(static_cast<std::size_t>(group))};
    Settings settings;
    for (const Setting& setting : settings.table(group)) {
        if (std::ranges::count(without, setting.flag()) == 0) {
            flags.options.push_back(flag_of(setting));
        }
    }
    return flags;
}

Settings settings_from(const Arguments& arguments, std::initializer_list<Group> groups) {
    const ExitOnSignal exit_on_signal;
    Settings settings{.net = {{arguments.text("--model").value_or("")}}, .has_net = arguments.has("--model")};
    settings.options.reading.stop = stop_flag();
    for (const Group group : groups) {
        for (const Setting& setting : settings.table(group)) {
            for (const std::string& text : arguments.texts(setting.flag())) {
                set_from_text(setting, text);
                settings.given.insert(setting.option.flag);
            }
        }
    }
    return settings;
}

Option log_argument() {
    return {"LOG", "",
            "The event log, in one file or several: XES, CSV, TSV or .xlsx, plain, gzipped or zipped; - is "
            "standard input",
            Path::input, Times::at_least_once};
}

std::vector<File> log_files(const Arguments& arguments) {
    std::vector<File> files;
    for (const std::string& path : arguments.texts("LOG")) {
        files.push_back({path});
    }
    return files;
}

Model load_model(const Net& net, const Console& console) {
    const ExitOnSignal exit_on_signal;
    Model model = read_net(net);
    console.tell(model.notes);
    return model;
}

}  // namespace blindfit::cli
