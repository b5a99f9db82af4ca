#include "engine/bfv/log_owner/log_owner.hpp"

#include <algorithm>
#include <iterator>

#include "core/option.hpp"
#include "engine/bfv/common/security.hpp"
#include "engine/bfv/log_owner/stepper.hpp"
#include "engine/bfv/log_owner/walker.hpp"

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

std::unique_ptr<Asker> asker_for(const Strand& strand, std::span<const Lane> lanes) {
    lanes = lanes.subspan(std::min<std::size_t>(strand.first_lane, lanes.size()));
    lanes = lanes.first(std::min<std::size_t>(strand.lanes, lanes.size()));
    if (strand.walks()) {
        return std::make_unique<Walker>(strand, lanes);
    }
    return std::make_unique<Stepper>(strand, lanes);
}

}  // namespace

LogOwner::LogOwner(const Shape& shape, const Batch& batch, const SecretKey& key, Threads threads)
    : key_(key),
      workload_(workload_if_safe(shape, batch.plan)),
      strands_(strands_of(shape, batch.plan)),
      timetable_(shape, batch.plan),
      zeros_([&key](Upload& zero) { key.encrypt_zero(zero); }, workload_.uploads + 1, threads) {
    if (timetable_.bytes_of_shares() > SIZE_MAX / 4) {  // In a browser, which has 32 bits.
        throw Error(ErrorCode::limit_exceeded,
                    compose("the results of this batch would not fit into memory; give a lower {}, or use the command",
                            option::lanes));
    }
    require_lanes_within_plan(shape, batch);
    for (const Strand& strand : strands_) {
        askers_.push_back(asker_for(strand, batch.lanes));
    }
}

Bytes LogOwner::write_request() {
    const Beat& beat = awaited_.emplace_back(std::exchange(next_, timetable_.next()).value());
    const Layout& layout = beat.piece.layout;
    Asker& asker = *askers_[beat.strand];
    Bytes message = start_message({MessageKind::request, beat.number}, beat.request_bytes());
    if (beat.number == 0) {
        write_upload(*zeros_.take(), ring::degree, std::span(message).subspan(header_bytes, upload_bytes()));
    }
    if (beat.begins_request) {
        asker.begin_request();
    }
    const std::span<std::uint8_t> uploads = std::span(message).last(beat.piece.bytes_up());
    zeros_.crew().for_each(beat.piece.uploads(), [&](std::size_t index) {
        std::array<std::uint32_t, ring::degree> slots{};
        asker.fill(beat.first_upload + index, slots);
        const std::shared_ptr<Upload> upload = zeros_.take();
        add_message(*upload, slots, layout.stride());
        write_upload(*upload, layout.size, upload_in(uploads, index));
    });
    if (beat.ends_request) {
        asker.end_request();
    }
    return message;
}

void LogOwner::read_reply(ByteView reply) {
    const Beat& beat = awaited_.front();
    const ByteView body = open_message(reply, {MessageKind::reply, beat.number}, beat.reply_bytes());
    const Layout& layout = beat.piece.layout;
    const std::size_t each = download_bytes(layout.size);
    zeros_.crew().for_each(beat.piece.downloads, [&](std::size_t index) {
        Download download;
        read_download(body.subspan(index * each, each), layout.size, download);
        ring::Residues slots;
        key_.decrypt(download, slots);
        layout.decode(slots);
        askers_[beat.strand]->take(beat.first_download + index, slots);
    });
    if (beat.is_last) {
        open_results(body.last(beat.bytes_of_shares));
    }
    done_.add(beat.piece);
    awaited_.pop_front();
}

void LogOwner::open_results(ByteView shares) {
    for (std::size_t strand = 0; strand < strands_.size(); ++strand) {
        std::vector<LaneOutputs> lanes = askers_[strand]->open(shares);
        if (!strands_[strand].is_referee) {
            std::ranges::move(lanes, std::back_inserter(outputs_));
            continue;
        }
        for (std::size_t lane = 0; lane < lanes.size(); ++lane) {
            outputs_[lane].push_back(lanes[lane].at(0));
        }
    }
    assert(shares.empty());
}

}  // namespace blindfit::bfv
