#include "options/settings.hpp"

#include <fmt/ranges.h>

#include <bit>
#include <charconv>

#include "core/option.hpp"
#include "core/overloaded.hpp"
#include "core/text.hpp"
#include "engine/batch.hpp"

namespace blindfit {
namespace {

std::optional<std::string> value_of(const Setting& setting) {
    using Text = std::optional<std::string>;
    return std::visit(
        Overloaded{[](bool* on) -> Text { return *on ? "true" : "false"; }, [](Text* text) -> Text { return *text; },
                   [](const Words& words) -> Text { return words.get(); },
                   [](const Number& number) -> Text { return number.get(); },
                   [](auto* list) { return list->empty() ? Text() : fmt::to_string(fmt::join(*list, ", ")); }},
        setting.field);
}

}  // namespace

NameMap Settings::recorded(Group group) {
    Settings untouched;
    const std::vector<Setting> defaults = untouched.table(group);
    const std::vector<Setting> ours = table(group);
    NameMap values;
    for (std::size_t row = 0; row < ours.size(); ++row) {
        if (const auto value = value_of(ours[row]); value != value_of(defaults[row])) {
            values[ours[row].name()] = printable(value.value_or(""));
        }
    }
    return values;
}

void Settings::refuse(std::initializer_list<Group> groups, const Message& reason) {
    for (const Group group : groups) {
        for (const Setting& setting : table(group)) {
            if (given.contains(setting.option.flag)) {
                throw Error(ErrorCode::invalid_usage, compose("{} {}", setting.option, reason));
            }
        }
    }
}

NetOrConnection Settings::model_to_check() {
    if (!given.contains(option::server.flag) && !given.contains(option::invitation.flag)) {
        refuse({Group::connection}, compose("needs {} or {}", option::server, option::invitation));
        if (!has_net) {
            throw Error(ErrorCode::invalid_usage, compose("no model is given; name one with {}, or give an {} or a {}",
                                                          option::model, option::invitation, option::server));
        }
        return net;
    }
    const Option way = given.contains(option::server.flag) ? option::server : option::invitation;
    if (has_net) {
        throw Error(ErrorCode::invalid_usage,
                    compose("{} and {} do not go together; choose among a server's models with {}", option::model, way,
                            option::model_name));
    }
    refuse({Group::model, Group::compile}, compose("is the model owner's choice, and does not go with {}", way));
    return connection;
}

ServeOptions Settings::serve_options() {
    if (has_net) {
        serving.net = net;
    } else if (serving.config_file) {
        refuse({Group::offer, Group::compile, Group::model},
               compose("needs {}; set it for each model in the configuration file", option::model));
    }
    return serving;
}

std::optional<std::uint32_t> parse_lanes(std::string_view text) {
    if (text == "auto") {
        return std::nullopt;
    }
    if (text == "full") {
        return max_lanes;
    }
    std::uint32_t lanes = 0;
    const char* end = text.data() + text.size();
    if (std::from_chars(text.data(), end, lanes).ptr != end || !std::has_single_bit(lanes) || lanes > max_lanes) {
        throw Error(ErrorCode::invalid_usage, compose("{} is {}; give auto, full or a power of two up to {}",
                                                      option::lanes, quote(text), max_lanes));
    }
    return lanes;
}

}  // namespace blindfit
