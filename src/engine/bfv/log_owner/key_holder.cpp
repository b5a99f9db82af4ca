#include "engine/bfv/log_owner/key_holder.hpp"

#include <algorithm>

#include "core/option.hpp"
#include "engine/bfv/common/security.hpp"

namespace blindfit::bfv {
namespace {

void require_lanes_within_plan(const Shape& shape, const Batch& batch) {
    const BatchPlan& plan = batch.plan;
    const auto known = [&](std::int32_t event) {
        return event >= no_event && event < static_cast<std::int32_t>(shape.activities);
    };
    bool within = batch.lanes.size() <= plan.lanes;
    for (std::size_t lane = 0; within && lane < batch.lanes.size(); ++lane) {
        const std::vector<std::int32_t>& events = batch.lanes[lane].events;
        within = events.size() <= plan.steps() && (events.empty() || lane < plan.running[events.size() - 1]) &&
                 std::ranges::all_of(events, known);
    }
    if (!within) {
        throw Error(ErrorCode::internal, "a batch does not keep to its plan");
    }
}

}  // namespace

KeyHolder::KeyHolder(const Shape& shape, const Batch& batch, const SecretKey& key, Threads threads)
    : shape_(shape),
      batch_(batch),
      key_(key),
      workload_(workload_of(shape, batch.plan)),
      zeros_([&key](Upload& zero) { key.encrypt_zero(zero); }, workload_.uploads + 1, threads) {
    require_statistical_security(workload_, batch.plan);
    if (workload_.largest_message_bytes > SIZE_MAX / 4) {  // In a browser, which has 32 bits.
        throw Error(ErrorCode::limit_exceeded,
                    compose("a message of this batch would not fit into memory; give a lower {}, or use the command",
                            option::lanes));
    }
    require_lanes_within_plan(shape, batch);
}

Bytes KeyHolder::encrypt(std::uint32_t number, std::size_t bytes, const Layout& layout, std::size_t items,
                         const std::function<void(std::size_t, std::span<std::uint32_t>)>& fill) {
    Bytes message = start_message({MessageKind::request, number}, bytes);
    if (number == 0) {
        write_upload(*zeros_.take(), ring::degree, std::span(message).subspan(header_bytes, upload_bytes()));
    }
    const std::span<std::uint8_t> uploads = std::span(message).last(layout.bytes_up(items));
    zeros_.crew().for_each(layout.uploads(items), [&](std::size_t index) {
        std::array<std::uint32_t, ring::degree> slots{};
        fill(index, slots);
        const std::shared_ptr<Upload> upload = zeros_.take();
        add_message(*upload, slots, layout.stride());
        write_upload(*upload, layout.size, upload_in(uploads, index));
    });
    return message;
}

ByteView KeyHolder::decrypt(ByteView body, const Layout& layout, std::size_t downloads,
                            const std::function<void(std::size_t, const ring::Residues&)>& take) {
    const std::size_t each = download_bytes(layout.size);
    zeros_.crew().for_each(downloads, [&](std::size_t index) {
        Download download;
        read_download(body.subspan(index * each, each), layout.size, download);
        ring::Residues slots;
        key_.decrypt(download, slots);
        layout.decode(slots);
        take(index, slots);
    });
    return body.subspan(downloads * each);
}

}  // namespace blindfit::bfv
