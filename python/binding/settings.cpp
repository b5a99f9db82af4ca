#include "settings.hpp"

#include <fmt/format.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <array>

#include "core/overloaded.hpp"

namespace blindfit::python {
namespace {

std::string text_of(const nb::handle& bytes) {
    const auto held = nb::cast<nb::bytes>(bytes);
    return {held.c_str(), held.size()};
}

template <typename Value>
Value cast_for(const Setting& setting, const nb::handle& given) {
    Value value{};
    if (!nb::try_cast(given, value)) {
        throw nb::type_error(
            fmt::format("{} cannot be {}; see help(blindfit.check)", setting.keyword, nb::repr(given).c_str()).c_str());
    }
    return value;
}

void set_from_object(const Setting& setting, const nb::handle& given) {
    std::visit(
        Overloaded{[&](std::optional<std::string>* text) {
                       *text = setting.path == Path::none ? cast_for<std::string>(setting, given) : text_of(given);
                   },
                   [&](const Words& words) {
                       if (words.repeatable && nb::len(given) == 0) {
                           throw Error(ErrorCode::invalid_usage,
                                       setting.keyword + " is empty, so nothing is allowed; name one");
                       }
                       std::ranges::for_each(words.repeatable ? cast_for<std::vector<std::string>>(setting, given)
                                                              : std::vector{cast_for<std::string>(setting, given)},
                                             std::cref(words.set));
                   },
                   [&](const Number& number) {
                       const int value = cast_for<int>(setting, given);
                       if (value < 0 && number.low > 0) {
                           throw Error(ErrorCode::invalid_usage,
                                       fmt::format("{} is {}; give {} or more", setting.keyword, value, number.low));
                       }
                       number.set(value);
                   },
                   [&]<typename Value>(Value* value) { *value = cast_for<Value>(setting, given); }},
        setting.field);
}

const char* kind_of(const Setting& setting) {
    const auto* words = std::get_if<Words>(&setting.field);
    const bool is_list =
        std::holds_alternative<std::vector<std::string>*>(setting.field) || (words != nullptr && words->repeatable);
    return is_list                                           ? "list"
           : std::holds_alternative<NameMap*>(setting.field) ? "names"
           : setting.path != Path::none                      ? "path"
                                                             : "plain";
}

}  // namespace

File file_from(const nb::tuple& file) {
    return {text_of(file[0]), file[1].is_none() ? std::nullopt : std::optional(text_of(file[1]))};
}

Settings settings_from(const nb::dict& keywords, std::initializer_list<Group> groups) {
    Settings settings{.has_net = keywords.contains("model")};
    if (settings.has_net) {
        settings.net.file = file_from(nb::cast<nb::tuple>(keywords["model"]));
    }
    for (const Group group : groups) {
        for (const Setting& setting : settings.table(group)) {
            if (keywords.contains(setting.keyword.c_str())) {
                set_from_object(setting, keywords[setting.keyword.c_str()]);
                settings.given.insert(setting.option.flag);
            }
        }
    }
    return settings;
}

nb::list option_table() {
    constexpr std::array groups{"log", "run", "connection", "model", "compile", "offer", "server"};
    Settings settings;
    nb::list rows;
    for (std::size_t group = 0; group < groups.size(); ++group) {
        for (const Setting& setting : settings.table(static_cast<Group>(group))) {
            rows.append(std::map<std::string, std::string>{{"group", groups[group]},
                                                           {"flag", setting.flag()},
                                                           {"keyword", setting.keyword},
                                                           {"member", setting.member},
                                                           {"kind", kind_of(setting)}});
        }
    }
    return rows;
}

}  // namespace blindfit::python
