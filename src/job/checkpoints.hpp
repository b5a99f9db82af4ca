#pragma once

#include <mutex>
#include <optional>
#include <string>

#include "check/check.hpp"
#include "core/descriptor.hpp"

namespace blindfit {

/// Keeps the result of each finished batch in a file of its own (0600). A file that cannot be written or is damaged
/// does not stop the check; `warn` hears of it. Safe to use from several threads.
class Checkpoints final : public KeptBatches {
public:
    /// The *seal* is a file that is written once every batch is done. It holds the model's description, so that the
    /// result can be made with no server.
    Checkpoints(std::string folder, std::string seal_name, NoteListener warn)
        : folder_(std::move(folder)), seal_name_(std::move(seal_name)), warn_(std::move(warn)) {}

    [[nodiscard]] std::optional<BatchResult> load(const std::string& name) override;
    void store(const std::string& name, const BatchResult& result) override;
    void discard(const std::string& name) override;
    [[nodiscard]] bool holds(const std::string& name) const;

    /// For a result that is safe. The last of those who share a batch discards it.
    void release(const std::vector<std::string>& names);
    /// For a result that may have been seen. The next run then asks the server whether the model is still the same.
    void unseal() const;

    /// Sets disk space aside for the pending batches, so that a disk which fills meanwhile cannot lose their results.
    /// Throws Error (io) if it is full already.
    void reserve(const Check& check);

    void seal(const ModelDescription& model);
    /// Throws Error if there is no sound seal.
    [[nodiscard]] ModelDescription sealed_model() const;

private:
    [[nodiscard]] std::string path(const std::string& name) const { return folder_ + "/" + name; }
    [[nodiscard]] std::uint64_t room_needed() const;
    void lock(const std::string& name, short type);
    [[nodiscard]] bool is_locked_elsewhere(const std::string& name) const;
    void keep(const std::string& name, std::string_view text);

    std::string folder_;
    std::string seal_name_;
    NoteListener warn_;
    std::mutex mutex_;
    Descriptor member_;  ///< The folder, of which each who needs a file locks a byte for reading.
    Descriptor room_;    ///< A file with no name, which holds the space.
    std::map<std::string, std::uint64_t> room_bytes_;  ///< For each file that is still to come.
    bool is_unwritable_ = false;
};

/// The text of a checkpoint file. `name` ties it to its place.
[[nodiscard]] std::string encode_checkpoint(const std::string& name, const BatchResult& result);

/// Absent if the text is damaged, or is of another kind, version or name.
[[nodiscard]] std::optional<BatchResult> decode_checkpoint(const std::string& name, std::string_view text);

}  // namespace blindfit
