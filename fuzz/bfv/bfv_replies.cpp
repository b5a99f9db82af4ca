// The log owner, given forged replies: only a wrong header or size stops it, and its requests keep to the schedule.

#include <cstdlib>

#include "blindfit/error.hpp"
#include "engine/bfv/common/timetable.hpp"
#include "engine/bfv/log_owner/log_owner.hpp"
#include "forge.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    namespace bfv = blindfit::bfv;
    FuzzedDataProvider input(data, size);
    const blindfit::Shape shape = shape_of(bfv::forge::program(input));
    std::mt19937 random(size);
    const blindfit::Batch batch = bfv::samples::random_batch(random, bfv::forge::plan(input), shape.activities);
    std::vector<std::pair<std::uint64_t, std::uint64_t>> sizes;  // Of each request and its reply.
    for (bfv::Timetable timetable(shape, batch.plan); const std::optional<bfv::Beat> beat = timetable.next();) {
        sizes.emplace_back(beat->request_bytes(), beat->reply_bytes());
    }
    std::uint32_t turn = 0;
    bool sound_frame = true;
    const blindfit::Exchange exchange = [&](const blindfit::Bytes& request) {
        if (!sound_frame || turn == sizes.size() || request.size() != sizes[turn].first) {
            std::abort();
        }
        blindfit::Bytes reply = bfv::forge::message(input, bfv::MessageKind::reply, turn, sizes[turn].second);
        const blindfit::Bytes header = bfv::start_message({bfv::MessageKind::reply, turn}, bfv::header_bytes);
        sound_frame = reply.size() == sizes[turn].second && std::equal(header.begin(), header.end(), reply.begin());
        ++turn;
        return reply;
    };
    try {
        if (bfv::samples::run_batch(shape, batch, exchange).lanes.size() != batch.lanes.size() || turn < sizes.size() ||
            !sound_frame) {
            std::abort();
        }
    } catch (const blindfit::Error& error) {
        if (sound_frame || error.code() != blindfit::ErrorCode::invalid_message) {
            std::abort();
        }
    }
    return 0;
}
