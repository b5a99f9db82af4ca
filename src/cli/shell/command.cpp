#include "cli/shell/command.hpp"

#include <fmt/format.h>

#include <charconv>

#include "blindfit/error.hpp"
#include "core/text.hpp"

namespace blindfit::cli {
namespace {

template <typename Number>
Number parse_within(const std::string& what, const std::string& text, Number low, Number high, std::string_view kind) {
    Number value{};
    const char* const end = text.data() + text.size();
    const auto [stop, problem] = std::from_chars(text.data(), end, value);
    if (problem != std::errc() || stop != end || !(value >= low && value <= high)) {
        throw Error(ErrorCode::invalid_usage,
                    fmt::format("{} takes a {} from {} to {}, not {}", what, kind, low, high, quote(text)));
    }
    return value;
}

}  // namespace

std::int64_t parse_integer(const std::string& what, const std::string& text, std::int64_t low, std::int64_t high) {
    return parse_within(what, text, low, high, "whole number");
}

std::optional<std::string> Arguments::text(const std::string& name) const {
    return has(name) ? std::optional(values_.at(name).front()) : std::nullopt;
}

std::vector<std::string> Arguments::texts(const std::string& name) const {
    return has(name) ? values_.at(name) : std::vector<std::string>();
}

std::optional<std::int64_t> Arguments::integer(const std::string& name, std::int64_t low, std::int64_t high) const {
    return has(name) ? std::optional(parse_integer(name, *text(name), low, high)) : std::nullopt;
}

std::optional<double> Arguments::number(const std::string& name, double low, double high) const {
    return has(name) ? std::optional(parse_within(name, *text(name), low, high, "number")) : std::nullopt;
}

void Arguments::refuse(const OptionGroup& group, const std::string& reason) const {
    for (const Option& option : group.options) {
        if (has(option.name)) {
            throw Error(ErrorCode::invalid_usage, fmt::format("{} {}", option.name, reason));
        }
    }
}

std::vector<Option> Command::options() const {
    std::vector<Option> all;
    for (const OptionGroup& group : groups) {
        all.insert(all.end(), group.options.begin(), group.options.end());
    }
    return all;
}

}  // namespace blindfit::cli
