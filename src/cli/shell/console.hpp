#pragma once

#include <string>
#include <string_view>

#include "core/files.hpp"
#include "core/notes.hpp"

namespace blindfit::cli {

/// Results go to standard output, and all else to standard error.
class Console {
public:
    explicit Console(bool quiet) : quiet_(quiet) {}

    /// Writes to standard output as it is. Throws Error (io) if that fails.
    void print(std::string_view content) const;

    /// Writes a file whole or not at all, or prints for "-". Throws Error (io, cancelled).
    void save(const std::string& path, std::string_view content) const;
    void save(const std::string& path, const TextProducer& produce) const;

    /// Lines for standard error, unless --quiet. The caller makes users' text printable.
    void status(std::string_view lines) const;

    /// One line each on standard error, made printable. --quiet drops notes and keeps the rest.
    void note(std::string_view text) const;
    void warn(std::string_view text) const;
    void error(std::string_view text) const;
    void tell(const Notes& notes) const;
    [[nodiscard]] NoteListener listener() const {
        return [this](const Note& each) { tell({each}); };
    }

    /// Whether the reader of standard output went away before it had all.
    [[nodiscard]] static bool has_lost_output();
    [[nodiscard]] bool prints_to_terminal() const;
    /// Whether standard output is a terminal and NO_COLOR is unset.
    [[nodiscard]] bool prints_in_colour() const;
    [[nodiscard]] bool shows_progress() const;

private:
    bool quiet_;
};

}  // namespace blindfit::cli
