#include "log/file_notes.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <span>

#include "core/text.hpp"

namespace blindfit {

void FileNotes::add(const Note& note) {
    const auto known = std::ranges::find(notes_, note, &SharedNote::note);
    (known != notes_.end() ? *known : notes_.emplace_back(SharedNote{note})).files.push_back(names_.back());
}

Notes FileNotes::merged() const {
    Notes notes;
    for (const auto& [note, files] : notes_) {
        const bool of_all = files.size() >= names_.size();
        notes.push_back({note.level, compose("{}{}", of_all ? "" : printable(list_files(files)) + ": ", note)});
    }
    return notes;
}

std::string list_files(const std::vector<std::string>& names) {
    const std::size_t shown = std::min<std::size_t>(names.size(), 5);
    return fmt::format("{}{}", fmt::join(std::span(names).first(shown), ", "),
                       shown < names.size() ? fmt::format(" and {} more", names.size() - shown) : "");
}

}  // namespace blindfit
