#include "core/message.hpp"

namespace blindfit {

Message& Message::operator+=(const Message& more) {
    for (const auto& [start, size] : more.options) {
        options.push_back({text.size() + start, size});
    }
    text += more.text;
    return *this;
}

Message Option::with(std::string_view value) const {
    Message message = fmt::format("{}{}{}", flag, value.empty() ? "" : " ", value);
    message.options.push_back({0, message.text.size()});
    return message;
}

Message message_of(const Error& error) {
    return error.message_ ? *error.message_ : Message(error.what());
}

}  // namespace blindfit
