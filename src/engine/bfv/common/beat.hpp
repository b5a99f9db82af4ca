#pragma once

#include "engine/bfv/common/course.hpp"
#include "engine/engine.hpp"

namespace blindfit::bfv {

/// One message each way, for one leg of one strand: some uploads of its request, some downloads of its reply, or the
/// last of the first and the first of the second.
struct Beat {
    std::uint32_t number = 0;
    std::uint32_t replies_needed = 0;  ///< The log owner waits for so many before it sends this.
    std::size_t strand = 0;
    Leg piece;  ///< The leg, cut down to what travels now.
    std::size_t first_upload = 0;
    std::size_t first_download = 0;

    bool begins_request = false;
    bool ends_request = false;
    bool ends_reply = false;
    bool is_last = false;
    std::uint64_t bytes_of_shares = 0;  ///< Of all strands. Only the last beat has any.

    /// The first begins with the public key.
    [[nodiscard]] std::uint64_t request_bytes() const {
        return header_bytes + (number == 0 ? upload_bytes() : 0) + piece.bytes_up();
    }
    [[nodiscard]] std::uint64_t reply_bytes() const { return header_bytes + piece.bytes_down() + bytes_of_shares; }
};

/// Follows beats through the uplink, the model owner and the downlink, each of which takes one at a time. It counts
/// whole microseconds, so that both parties find the same, and adds the whole round trip at the end. Its constants, and
/// the defaults of LineModel, set the order of beats, and so are part of the wire format.
struct LineClock {
    LineModel line;
    std::uint64_t uplink_free = 0;
    std::uint64_t server_free = 0;
    std::uint64_t downlink_free = 0;

    /// The model owner's time for a download.
    [[nodiscard]] static std::uint64_t work_on(const Leg& leg) { return 900 + 20 * std::uint64_t{leg.products_each}; }

    /// For a beat that could leave at this time, gives that at which the log owner has read its reply.
    std::uint64_t carry(const Beat& beat, std::uint64_t ready) {
        constexpr std::uint64_t for_a_message = 200;
        constexpr std::uint64_t for_an_upload = 80;
        constexpr std::uint64_t for_decrypting = 600;
        const Leg& piece = beat.piece;
        uplink_free = std::max(uplink_free, ready) + line.microseconds_for(beat.request_bytes());
        server_free = std::max(server_free, uplink_free) + for_a_message + piece.uploads() * for_an_upload +
                      piece.downloads * work_on(piece);
        downlink_free = std::max(downlink_free, server_free) + line.microseconds_for(beat.reply_bytes());
        return downlink_free + line.round_trip_microseconds + for_a_message + piece.downloads * for_decrypting;
    }
};

}  // namespace blindfit::bfv
