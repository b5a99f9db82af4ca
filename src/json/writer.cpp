#include "json/writer.hpp"

#include <fmt/format.h>

#include <cmath>

#include "core/text.hpp"

namespace blindfit {

JsonText json_of(std::string_view text) {
    if (find_invalid_utf8(text)) {
        return json_of(printable(text));
    }
    std::string json = "\"";
    for (std::size_t at = 0; at < text.size(); ++at) {
        const auto byte = static_cast<unsigned char>(text[at]);
        if (byte < 0x20 || byte == 0x7f) {
            json += fmt::format("\\u{:04x}", byte);
        } else if (byte == 0xc2 && static_cast<unsigned char>(text[at + 1]) < 0xa0) {
            // JSON allows these control characters as they are, but a terminal would act on them.
            json += fmt::format("\\u{:04x}", static_cast<unsigned char>(text[++at]));
        } else {
            if (byte == '"' || byte == '\\') {
                json += '\\';
            }
            json += text[at];
        }
    }
    json += '"';
    return {std::move(json)};
}

JsonText json_of(double number) {
    if (!std::isfinite(number)) {
        return {};
    }
    const std::string digits = fmt::to_string(number);
    return {digits.find_first_of(".e") == std::string::npos ? digits + ".0" : digits};
}

JsonObject JsonObject::document(std::string_view kind, int version, TextSink sink) {
    JsonObject object;
    object.sink_ = std::move(sink);
    object.is_document_ = true;
    object.add("kind", kind).add("version", version);
    return object;
}

JsonObject& JsonObject::merge(const JsonObject& other) {
    separate();
    write(std::string_view(other.text_).substr(1));
    return *this;
}

JsonText JsonObject::finish() {
    text_ += is_document_ ? "\n}\n" : "}";
    if (sink_) {
        sink_(std::exchange(text_, {}));
    }
    return {std::move(text_)};
}

JsonObject& JsonObject::append(std::string_view name, std::string_view value) {
    separate();
    text_ += json_of(name).text;
    text_ += is_document_ ? ": " : ":";
    write(value);
    return *this;
}

void JsonObject::separate() {
    text_ += std::exchange(is_empty_, false) ? "" : ",";
    text_ += is_document_ ? "\n  " : "";
}

void JsonObject::write(std::string_view piece) {
    constexpr std::size_t most_held = 1 << 16;
    text_ += piece;
    if (sink_ && text_.size() > most_held) {
        sink_(text_);
        text_.clear();
    }
}

}  // namespace blindfit
