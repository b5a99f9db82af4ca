#include "job/checkpoints.hpp"

#include <fmt/ranges.h>

#include <filesystem>
#include <map>
#include <sstream>

#include "blindfit/error.hpp"
#include "core/files.hpp"
#include "core/secrets.hpp"
#include "core/sha256.hpp"
#include "core/text.hpp"

namespace blindfit {
namespace {

constexpr std::size_t max_file_bytes = 2ULL << 30U;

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
                         NoteListener warn)
    : folder_(std::move(folder)), batches_(batches), warn_(std::move(warn)) {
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

void Checkpoints::store(std::size_t batch, const BatchResult& result) const {
    try {
        make_private_folder(folder_);
        write_file(path(batch), encode_checkpoint(names_[batch], result), {.secret = true});
    } catch (const Error& error) {
        warn_(warning(fmt::format("a finished batch is not kept for a restart: {}", error.what())));
    }
}

void Checkpoints::discard() const {
    std::error_code ignored;
    for (std::size_t batch = 0; batch < names_.size(); ++batch) {
        std::filesystem::remove(path(batch), ignored);
    }
}

}  // namespace blindfit
