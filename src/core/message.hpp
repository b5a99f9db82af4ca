#pragma once

#include <fmt/format.h>

#include <concepts>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "blindfit/error.hpp"

namespace blindfit {

/// A text for a user that knows where it names an option, so that each front end can put its own words there.
/// A plain string holds none, whatever it says, and so users' text is never taken for one.
struct Message {
    /// A part of `text`: a flag, and perhaps a space and a value.
    struct Mention {
        std::size_t start = 0;
        std::size_t size = 0;

        bool operator==(const Mention&) const = default;
    };

    Message() = default;
    template <std::convertible_to<std::string_view> Text>
    Message(const Text& plain) : text(plain) {}

    Message& operator+=(const Message& more);
    friend Message operator+(Message left, const Message& right) { return left += right; }
    bool operator==(const Message&) const = default;

    std::string text;  ///< As the command spells it.
    std::vector<Mention> options;
};

/// One of those in core/option.hpp.
struct Option {
    std::string_view flag;

    operator Message() const { return with(""); }
    /// With a value, as in "--method replay".
    [[nodiscard]] Message with(std::string_view value) const;
    [[nodiscard]] Message with(std::uint64_t value) const { return with(std::to_string(value)); }
};

[[nodiscard]] Message message_of(const Error& error);

namespace composing {

/// An argument that notes its options in `whole` as it is written to `buffer`.
struct Part {
    Message message;
    const fmt::memory_buffer& buffer;
    Message& whole;
};

template <typename Argument>
inline constexpr bool holds_options = std::derived_from<Argument, Message> || std::same_as<Argument, Option>;

template <typename Argument>
using Passed = std::conditional_t<holds_options<Argument>, Part, const Argument&>;

template <typename Argument>
Passed<Argument> pass(const Argument& argument, const fmt::memory_buffer& buffer, Message& whole) {
    if constexpr (holds_options<Argument>) {
        return {argument, buffer, whole};
    } else {
        return argument;
    }
}

}  // namespace composing

/// As fmt::format, but arguments may be options and messages.
template <typename... Arguments>
[[nodiscard]] Message compose(fmt::format_string<composing::Passed<Arguments>...> form, const Arguments&... arguments) {
    fmt::memory_buffer buffer;
    Message whole;
    fmt::format_to(fmt::appender(buffer), form, composing::pass(arguments, buffer, whole)...);
    whole.text = fmt::to_string(buffer);
    return whole;
}

}  // namespace blindfit

template <>
struct fmt::formatter<blindfit::composing::Part> : formatter<string_view> {
    auto format(const blindfit::composing::Part& part, format_context& context) const {
        for (const auto& [start, size] : part.message.options) {
            part.whole.options.push_back({part.buffer.size() + start, size});
        }
        return formatter<string_view>::format(part.message.text, context);
    }
};
