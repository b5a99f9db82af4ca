#include "job/checkpoints.hpp"

#include <fcntl.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <filesystem>
#include <sstream>

#include "core/files.hpp"
#include "core/option.hpp"
#include "core/secrets.hpp"
#include "core/sha256.hpp"
#include "core/text.hpp"
#include "core/wording.hpp"
#include "description/description_json.hpp"

namespace blindfit {
namespace {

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

/// The byte of the folder that stands for a file.
struct flock byte_for(const std::string& name, short type) {
    const auto start = static_cast<off_t>(std::stoull(sha256(name).substr(0, 15), nullptr, 16));
    return {.l_type = type, .l_whence = SEEK_SET, .l_start = start, .l_len = 1};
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

void Checkpoints::lock(const std::string& name, short type) {
    if (member_.number() < 0) {
        member_ = Descriptor(::open(folder_.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
    }
    struct flock own = byte_for(name, type);
    ::fcntl(member_.number(), F_OFD_SETLK, &own);
}

bool Checkpoints::is_locked_elsewhere(const std::string& name) const {
    struct flock other = byte_for(name, F_WRLCK);
    return ::fcntl(member_.number(), F_OFD_GETLK, &other) == 0 && other.l_type != F_UNLCK;
}

void Checkpoints::release(const std::vector<std::string>& names) {
    for (const std::string& name : names) {
        lock(name, F_UNLCK);  // First, so that of two who end together, one sees nobody else.
        if (!is_locked_elsewhere(name)) {
            discard(name);
        }
    }
}

void Checkpoints::unseal() const {
    std::error_code ignored;
    std::filesystem::remove(path(seal_name_), ignored);
}

bool Checkpoints::holds(const std::string& name) const {
    std::error_code ignored;
    return std::filesystem::exists(path(name), ignored);
}

std::optional<BatchResult> Checkpoints::load(const std::string& name) {
    if (!holds(name)) {
        return std::nullopt;
    }
    std::optional<BatchResult> result;
    try {
        result = decode_checkpoint(name, read_file(path(name), SIZE_MAX));
    } catch (const Error&) {
        result.reset();
    }
    if (!result) {
        warn_(warning(printable(folder_) + ": a checkpoint is damaged or of another version, so its batch runs again"));
    }
    return result;
}

std::uint64_t Checkpoints::room_needed() const {
    std::uint64_t bytes = 0;
    for (const auto& entry : room_bytes_) {
        bytes += entry.second;
    }
    return bytes;
}

void Checkpoints::reserve(const Check& check) {
    for (const std::size_t batch : check.pending()) {
        room_bytes_[check.batches()[batch].name] = most_checkpoint_bytes(check.batches()[batch], check.model().shape);
    }
    static_cast<void>(try_private_folder(folder_));  // A failure shows below.
    std::ranges::for_each(check.batches(), [&](const CheckBatch& batch) { lock(batch.name, F_RDLCK); });
    if (room_bytes_.empty()) {
        return;
    }
    room_bytes_[seal_name_] = header_and_blocks + to_json(check.model()).size();
    const std::uint64_t bytes = room_needed();
    const int cause = hold_space(folder_, bytes, room_);
    if (means_full_disk(cause)) {
        throw Error(ErrorCode::io,
                    compose("{}: the disk has no room for the {} in which results wait until they are written, so "
                            "nothing was spent; free some space, or name a folder on another disk with {}",
                            printable(folder_), format_bytes(bytes), option::checkpoint));
    }
    is_unwritable_ = room_.number() < 0;
    if (is_unwritable_) {
        warn_(warning(compose("{}: {}, so finished batches are not kept for a restart; name another folder with {}",
                              printable(folder_), std::generic_category().message(cause), option::checkpoint)));
    }
}

void Checkpoints::store(const std::string& name, const BatchResult& result) {
    keep(name, encode_checkpoint(name, result));
}

void Checkpoints::seal(const ModelDescription& model) {
    if (room_bytes_.contains(seal_name_)) {  // Else this run has paid for nothing.
        keep(seal_name_, to_json(model));
    }
}

ModelDescription Checkpoints::sealed_model() const {
    return parse_description(read_file(path(seal_name_), max_description_bytes), path(seal_name_));
}

void Checkpoints::keep(const std::string& name, std::string_view text) {
    if (is_unwritable_) {
        return;
    }
    const std::lock_guard lock(mutex_);
    room_bytes_.erase(name);
    [[maybe_unused]] const int freed = ::ftruncate(room_.number(), static_cast<off_t>(room_needed()));
    try {
        make_private_folder(folder_);
        write_file(path(name), text, {.secret = true});
    } catch (const Error& error) {
        warn_(warning(fmt::format("a finished batch is not kept for a restart: {}", error.what())));
    }
}

void Checkpoints::discard(const std::string& name) {
    unseal();
    std::error_code ignored;
    std::filesystem::remove(path(name), ignored);
}

}  // namespace blindfit
