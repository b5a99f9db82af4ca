// The log owner, given forged replies: only a wrong header or size stops it, and its requests keep to the schedule.

#include <cstdlib>

#include "blindfit/error.hpp"
#include "engine/bfv/common/schedule.hpp"
#include "engine/bfv/log_owner/log_owner.hpp"
#include "forge.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    namespace bfv = blindfit::bfv;
    FuzzedDataProvider input(data, size);
    const blindfit::Shape shape = shape_of(bfv::forge::program(input));
    std::mt19937 random(size);
    const blindfit::Batch batch = bfv::samples::random_batch(random, bfv::forge::plan(input), shape.activities);
    const std::vector<bfv::Schedule> passes = bfv::Schedule::passes(shape, batch.plan);
    auto pass = passes.begin();
    std::optional<bfv::Turn> turn = pass->first();
    bool sound_frame = true;
    const blindfit::Exchange exchange = [&](const blindfit::Bytes& request) {
        if (!sound_frame || !turn || request.size() != turn->request_bytes) {
            std::abort();
        }
        blindfit::Bytes reply = bfv::forge::message(input, bfv::MessageKind::reply, turn->number, turn->reply_bytes);
        const blindfit::Bytes header = bfv::start_message(turn->header(bfv::MessageKind::reply), bfv::header_bytes);
        sound_frame = reply.size() == turn->reply_bytes && std::equal(header.begin(), header.end(), reply.begin());
        turn = turn->last && !turn->releases ? (++pass)->first() : pass->after(*turn);
        return reply;
    };
    try {
        if (bfv::samples::run_batch(shape, batch, exchange).lanes.size() != batch.lanes.size() || turn ||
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
