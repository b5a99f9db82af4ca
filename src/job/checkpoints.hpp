#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/notes.hpp"
#include "engine/batch.hpp"

namespace blindfit {

/// Keeps the result of each finished batch in a file of its own (0600), so that a check which is run again after a
/// crash repeats none of them. A file is used only for the same binding and the same batch.
class Checkpoints {
public:
    /// `binding` stands for the log, the options, the server and the model. `batches` must outlive this object.
    /// A file that cannot be written or is damaged does not stop the check; `warn` hears of it.
    Checkpoints(std::string folder, const std::string& binding, const std::vector<Batch>& batches, NoteListener warn);

    [[nodiscard]] std::optional<BatchResult> load(std::size_t batch) const;
    void store(std::size_t batch, const BatchResult& result) const;

    /// Removes the files of all the batches.
    void discard() const;

private:
    [[nodiscard]] std::string path(std::size_t batch) const { return folder_ + "/" + names_[batch]; }

    std::string folder_;
    const std::vector<Batch>& batches_;
    std::vector<std::string> names_;
    NoteListener warn_;
};

/// The text of a checkpoint file. `name` ties it to its place.
[[nodiscard]] std::string encode_checkpoint(const std::string& name, const BatchResult& result);

/// Absent if the text is damaged, or is of another kind, version or name.
[[nodiscard]] std::optional<BatchResult> decode_checkpoint(const std::string& name, std::string_view text);

}  // namespace blindfit
