#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "core/notes.hpp"

namespace blindfit {

/// The files of one log, and the notes on each.
class FileNotes {
public:
    void add_file(std::string name) { names_.push_back(std::move(name)); }
    [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
    [[nodiscard]] std::uint32_t last_file() const { return static_cast<std::uint32_t>(names_.size() - 1); }

    /// A note on the last file.
    void add(const Note& note);

    /// Each note once. One that does not hold for all the files opens with their names.
    [[nodiscard]] Notes merged() const;

private:
    struct SharedNote {
        Note note;
        std::vector<std::string> files;
    };

    std::vector<std::string> names_;
    std::vector<SharedNote> notes_;
};

/// "a.csv, b.csv", or the first few "and 12 more".
[[nodiscard]] std::string list_files(const std::vector<std::string>& names);

}  // namespace blindfit
