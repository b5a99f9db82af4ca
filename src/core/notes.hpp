#pragma once

#include <functional>
#include <vector>

#include "core/option.hpp"

namespace blindfit {

/// Something that was inferred, dropped or doubted, for the owner of the input. It may quote private labels.
struct Note : Message {
    enum class Level { note, warning };

    Note(Level of, Message message) : Message(std::move(message)), level(of) {}
    bool operator==(const Note&) const = default;

    Level level;
};

using Notes = std::vector<Note>;

/// Hears of a note when it arises.
using NoteListener = std::function<void(const Note&)>;

[[nodiscard]] inline Note warning(Message message) {
    return {Note::Level::warning, std::move(message)};
}

}  // namespace blindfit
