#pragma once

// Writes JSON with no tree in between, and long lists piece by piece.

#include <concepts>
#include <map>
#include <optional>
#include <ranges>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/files.hpp"

namespace blindfit {

/// Text that is already JSON.
struct JsonText {
    std::string text = "null";
};

/// Bytes that are not UTF-8 are spelt out, so the result is always valid.
[[nodiscard]] JsonText json_of(std::string_view text);
/// With a decimal point or an exponent, so that readers see a float. Null if it is not finite.
[[nodiscard]] JsonText json_of(double number);

[[nodiscard]] inline JsonText json_of(JsonText value) {
    return value;
}

template <std::integral Integer>
[[nodiscard]] JsonText json_of(Integer value) {
    if constexpr (std::same_as<Integer, bool>) {
        return {value ? "true" : "false"};
    } else {
        return {std::to_string(value)};
    }
}

template <typename Item>
[[nodiscard]] JsonText json_of(const std::vector<Item>& items);

template <typename Value>
[[nodiscard]] JsonText json_of(const std::map<std::string, Value>& members);

template <typename Value>
[[nodiscard]] JsonText json_of(const std::optional<Value>& value) {
    return value ? json_of(*value) : JsonText();
}

/// An array of what `convert` makes of each item.
template <std::ranges::range Items, typename Convert>
[[nodiscard]] JsonText json_array(const Items& items, const Convert& convert) {
    std::string text = "[";
    for (const auto& item : items) {
        text += text.size() > 1 ? "," : "";
        text += json_of(convert(item)).text;
    }
    text += ']';
    return {std::move(text)};
}

template <typename Item>
JsonText json_of(const std::vector<Item>& items) {
    return json_array(items, [](const Item& item) -> const Item& { return item; });
}

/// An object whose members stay in the order of their adding.
class JsonObject {
public:
    JsonObject() = default;

    /// The outermost object of a file: it starts with its kind and version, and each member has a line to itself.
    /// With a `sink`, the text goes there as it grows, and `finish` returns none.
    [[nodiscard]] static JsonObject document(std::string_view kind, int version, TextSink sink = {});

    template <typename Value>
    JsonObject& add(std::string_view name, const Value& value) {
        return append(name, json_of(value).text);
    }

    /// Adds an array of what `convert` makes of each item, with a line for each.
    template <std::ranges::range Items, typename Convert = std::identity>
    JsonObject& add_lines(std::string_view name, const Items& items, const Convert& convert = {}) {
        append(name, "[");
        std::string_view gap = "\n    ";
        for (const auto& item : items) {
            write(std::exchange(gap, ",\n    "));
            write(json_of(convert(item)).text);
        }
        write("]");
        return *this;
    }

    /// Adds all members of another object.
    JsonObject& merge(const JsonObject& other);

    /// Ends the object. Nothing can be added after it.
    [[nodiscard]] JsonText finish();

private:
    JsonObject& append(std::string_view name, std::string_view value);
    void separate();
    void write(std::string_view piece);

    std::string text_ = "{";
    TextSink sink_;
    bool is_empty_ = true;
    bool is_document_ = false;
};

template <typename Value>
JsonText json_of(const std::map<std::string, Value>& members) {
    JsonObject object;
    for (const auto& [name, value] : members) {
        object.add(name, value);
    }
    return object.finish();
}

}  // namespace blindfit
