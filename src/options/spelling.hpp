#pragma once

#include <string>
#include <vector>

#include "core/notes.hpp"

namespace blindfit {

/// Whose words an option has in a message.
enum class Spelling : std::uint8_t { command, cpp, python, page };

/// An option that C++ or Python lacks keeps its flag. Advice to use one that the page lacks is left out, and so a
/// message that holds nothing else becomes empty.
[[nodiscard]] std::string spell(const Message& message, Spelling spelling);

/// Each of them then holds no option.
template <std::derived_from<Message> Item>
[[nodiscard]] std::vector<Item> spelt(std::vector<Item> messages, Spelling spelling) {
    for (Message& message : messages) {
        message = spell(message, spelling);
    }
    return messages;
}

[[nodiscard]] std::vector<std::string> warnings_among(const Notes& notes, Spelling spelling);

}  // namespace blindfit
