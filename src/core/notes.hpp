#pragma once

#include <functional>
#include <string>
#include <vector>

namespace blindfit {

/// Something that was inferred, dropped or doubted, for the owner of the input. It may quote private labels.
struct Note {
    enum class Level { note, warning };
    Level level = Level::note;
    std::string text;

    bool operator==(const Note&) const = default;
};

using Notes = std::vector<Note>;

/// Hears of a note when it arises.
using NoteListener = std::function<void(const Note&)>;

[[nodiscard]] inline Note warning(std::string text) {
    return {Note::Level::warning, std::move(text)};
}

}  // namespace blindfit
