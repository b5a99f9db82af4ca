#pragma once

#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "core/descriptor.hpp"
#include "core/notes.hpp"
#include "engine/batch.hpp"
#include "program/shape.hpp"

namespace blindfit {

/// Keeps the result of each finished batch in a file of its own (0600), so that a check which is run again after a
/// crash repeats none of them. A file is used only for the same binding and the same batch.
class Checkpoints {
public:
    /// A file that is written once every batch is done, and holds what else a restart needs.
    struct Seal {
        std::string name;
        std::string text;
    };

    /// `binding` stands for the log, the options, the server and the model. `batches` must outlive this object.
    /// A file that cannot be written or is damaged does not stop the check; `warn` hears of it.
    Checkpoints(std::string folder, const std::string& binding, const std::vector<Batch>& batches, NoteListener warn,
                Seal seal = {});

    [[nodiscard]] std::optional<BatchResult> load(std::size_t batch) const;

    /// Sets disk space aside for the results of these batches, so that a disk which fills meanwhile cannot lose them.
    /// Throws Error (io) if it is full already.
    void reserve(const std::vector<std::size_t>& batches, const Shape& shape);
    /// Safe to call from several threads.
    void store(std::size_t batch, const BatchResult& result);
    void seal();
    /// Whether every batch is on disk.
    [[nodiscard]] bool is_whole() const;

    /// Removes the files of all the batches.
    void discard() const;

private:
    [[nodiscard]] std::string path(std::size_t batch) const { return folder_ + "/" + names_[batch]; }
    void keep(std::size_t share, const std::string& path, std::string_view text);

    std::string folder_;
    const std::vector<Batch>& batches_;
    std::vector<std::string> names_;
    NoteListener warn_;
    Seal seal_;
    std::mutex mutex_;
    Descriptor room_;                        ///< A file with no name, which holds the space.
    std::vector<std::uint64_t> room_bytes_;  ///< Each batch's share of that, and last the seal's.
    bool is_unwritable_ = false;
};

/// The text of a checkpoint file. `name` ties it to its place.
[[nodiscard]] std::string encode_checkpoint(const std::string& name, const BatchResult& result);

/// Absent if the text is damaged, or is of another kind, version or name.
[[nodiscard]] std::optional<BatchResult> decode_checkpoint(const std::string& name, std::string_view text);

}  // namespace blindfit
