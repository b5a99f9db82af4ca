#include "job/checkpoints.hpp"

#include <fcntl.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <numeric>
#include <sstream>

#include "blindfit/error.hpp"
#include "core/files.hpp"
#include "core/secrets.hpp"
#include "core/sha256.hpp"
#include "core/text.hpp"
#include "core/wording.hpp"

namespace blindfit {
namespace {

constexpr std::size_t max_file_bytes = 2ULL << 30U;
constexpr std::uint64_t header_and_blocks = 16U << 10U;

std::string header(const std::string& name, std::string_view body) {
    return fmt::format("blindfit-checkpoint 1 {} {}\n", name, sha256(body));
}

/// A count, then that many items. Nothing is allocated for an item that is not there.
template <typename Item>
bool read_list(std::istream& in, std::vector<Item>& items) {
    std::size_t count = 0;
    for (in >> count; in && items.size() < count;) {
        if constexpr (std::is_integral_v<Item>) {
            in >> items.emplace_back();
        } else {
            read_list(in, items.emplace_back());
        }
    }
    return !in.fail();
}

/// It follows from the lengths and the shape, and so is known before anything is decrypted.
std::uint64_t most_checkpoint_bytes(const Batch& batch, const Shape& shape) {
    constexpr std::uint64_t step_value_bytes = 8;
    constexpr std::uint64_t output_bytes = 24;
    const std::uint64_t per_step = std::ranges::count(shape.outputs, OutputKind::per_step, &Output::kind);
    std::uint64_t bytes = header_and_blocks;
    for (const Lane& lane : batch.lanes) {
        bytes += (shape.outputs.size() + 1) * output_bytes + per_step * lane.events.size() * step_value_bytes;
    }
    return bytes;
}

/// Opens `room` in the folder, and gives errno or 0.
int hold_space(const std::string& folder, std::uint64_t bytes, Descriptor& room) {
    if (const int cause = try_private_folder(folder); cause != 0) {
        return cause;
    }
    std::string name = folder + "/.room-XXXXXX";
    room = Descriptor(::mkostemp(name.data(), O_CLOEXEC));
    if (room.number() < 0) {
        return errno;
    }
    ::unlink(name.c_str());
    return ::posix_fallocate(room.number(), 0, static_cast<off_t>(bytes));
}

}  // namespace

std::string encode_checkpoint(const std::string& name, const BatchResult& result) {
    const Traffic& traffic = result.traffic;
    std::string body =
        fmt::format("{} {} {}\n{}\n", traffic.bytes_sent, traffic.bytes_received, traffic.rounds, result.lanes.size());
    for (const LaneOutputs& lane : result.lanes) {
        body += std::to_string(lane.size());
        for (const std::vector<std::int64_t>& values : lane) {
            body += fmt::format(" {} {}", values.size(), fmt::join(values, " "));
        }
        body += '\n';
    }
    return header(name, body) + body;
}

std::optional<BatchResult> decode_checkpoint(const std::string& name, std::string_view text) {
    const std::size_t start = text.find('\n') + 1;
    if (text.substr(0, start) != header(name, text.substr(start))) {
        return std::nullopt;
    }
    std::istringstream in{std::string(text.substr(start))};
    in.imbue(std::locale::classic());
    BatchResult result;
    in >> result.traffic.bytes_sent >> result.traffic.bytes_received >> result.traffic.rounds;
    return read_list(in, result.lanes) ? std::optional(std::move(result)) : std::nullopt;
}

Checkpoints::Checkpoints(std::string folder, const std::string& binding, const std::vector<Batch>& batches,
                         NoteListener warn, Seal seal)
    : folder_(std::move(folder)),
      batches_(batches),
      warn_(std::move(warn)),
      seal_(std::move(seal)),
      room_bytes_(batches.size() + 1) {
    std::map<std::string, int> copies;
    for (const Batch& batch : batches) {
        Sha256 hash;
        hash.add(fmt::format("{}\n{}\n", sha256(binding), fmt::join(batch.plan.running, " ")));
        for (const Lane& lane : batch.lanes) {
            hash.add(fmt::format("{} {}\n", lane.finished, fmt::join(lane.events, " ")));
        }
        // Two batches can be equal because the model lacks the activities in which they differ. If one stood in for the
        // other, the model owner would see a batch go missing, and learn that. So each copy has a file of its own.
        const std::string digest = hash.finish();
        names_.push_back(fmt::format("{}-{}", digest, copies[digest]++));
    }
}

std::optional<BatchResult> Checkpoints::load(std::size_t batch) const {
    if (std::error_code ignored; !std::filesystem::exists(path(batch), ignored)) {
        return std::nullopt;
    }
    std::optional<BatchResult> result;
    try {
        result = decode_checkpoint(names_[batch], read_file(path(batch), max_file_bytes));
    } catch (const Error&) {
        result.reset();
    }
    if (result && result->lanes.size() == batches_[batch].lanes.size()) {
        return result;
    }
    warn_(warning(printable(folder_) + ": a checkpoint is damaged or of another version, so its batch runs again"));
    return std::nullopt;
}

void Checkpoints::reserve(const std::vector<std::size_t>& batches, const Shape& shape) {
    for (const std::size_t batch : batches) {
        room_bytes_[batch] = most_checkpoint_bytes(batches_[batch], shape);
    }
    if (batches.empty()) {
        return;
    }
    room_bytes_.back() = header_and_blocks + seal_.text.size();
    const std::uint64_t bytes = std::reduce(room_bytes_.begin(), room_bytes_.end());
    const int cause = hold_space(folder_, bytes, room_);
    if (means_full_disk(cause)) {
        throw Error(ErrorCode::io, fmt::format("{}: the disk has no room for the {} in which results wait until they "
                                               "are written, so nothing was spent; free some space, or name a folder "
                                               "on another disk with --checkpoint",
                                               printable(folder_), format_bytes(bytes)));
    }
    is_unwritable_ = room_.number() < 0;
    if (is_unwritable_) {
        warn_(
            warning(fmt::format("{}: {}, so finished batches are not kept for a restart; name another folder with "
                                "--checkpoint",
                                printable(folder_), std::generic_category().message(cause))));
    }
}

void Checkpoints::store(std::size_t batch, const BatchResult& result) {
    keep(batch, path(batch), encode_checkpoint(names_[batch], result));
}

void Checkpoints::seal() {
    if (room_bytes_.back() > 0) {  // Else this run has paid for nothing.
        keep(names_.size(), folder_ + "/" + seal_.name, seal_.text);
    }
}

void Checkpoints::keep(std::size_t share, const std::string& path, std::string_view text) {
    if (is_unwritable_) {
        return;
    }
    const std::lock_guard lock(mutex_);
    room_bytes_[share] = 0;
    [[maybe_unused]] const int freed =
        ::ftruncate(room_.number(), static_cast<off_t>(std::reduce(room_bytes_.begin(), room_bytes_.end())));
    try {
        make_private_folder(folder_);
        write_file(path, text, {.secret = true});
    } catch (const Error& error) {
        warn_(warning(fmt::format("a finished batch is not kept for a restart: {}", error.what())));
    }
}

bool Checkpoints::is_whole() const {
    std::error_code ignored;
    return !names_.empty() && std::ranges::all_of(names_, [&](const std::string& name) {
        return std::filesystem::exists(folder_ + "/" + name, ignored);
    });
}

void Checkpoints::discard() const {
    std::error_code ignored;
    if (!seal_.name.empty()) {
        std::filesystem::remove(folder_ + "/" + seal_.name, ignored);
    }
    for (std::size_t batch = 0; batch < names_.size(); ++batch) {
        std::filesystem::remove(path(batch), ignored);
    }
}

}  // namespace blindfit
