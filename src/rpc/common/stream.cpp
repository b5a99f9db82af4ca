#include "rpc/common/stream.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "blindfit/error.hpp"
#include "rpc/common/wire.hpp"

namespace blindfit::rpc {

std::string cut_frame(ByteView& rest) {
    const ByteView piece = rest.first(std::min(rest.size(), frame_bytes));
    rest = rest.subspan(piece.size());
    return encode_frame(piece, rest.empty());
}

void write_framed(Stream& stream, ByteView message) {
    do {
        stream.write(cut_frame(message));
    } while (!message.empty());
}

std::optional<Bytes> FrameJoiner::add(std::string_view encoded) {
    const Frame frame = decode_frame(encoded);
    if (frame.working) {
        if (!working_ || !message_.empty()) {
            throw Error(ErrorCode::invalid_message,
                        "a message is out of order: expected a frame; check that both sides run a release of blindfit");
        }
        working_(*frame.working);
        return std::nullopt;
    }
    if (frame.data.size() > max_bytes_ - message_.size()) {
        throw Error(ErrorCode::invalid_message,
                    fmt::format("a message is oversized: at most {} bytes are due at this point; check that both "
                                "sides run a release of blindfit",
                                max_bytes_));
    }
    // Room follows what has arrived, so that a peer cannot claim memory by a mere promise.
    const std::size_t size = message_.size() + frame.data.size();
    if (size > message_.capacity()) {
        message_.reserve(frame.last ? size : size > max_bytes_ / 4 ? max_bytes_ : 4 * size);
    }
    const ByteView data = as_bytes(frame.data);
    message_.insert(message_.end(), data.begin(), data.end());
    return frame.last ? std::optional(std::exchange(message_, {})) : std::nullopt;
}

Bytes read_framed(Stream& stream, std::size_t max_bytes, const Progress& working) {
    for (FrameJoiner joiner(max_bytes, working);;) {
        if (std::optional<Bytes> message = joiner.add(stream.read())) {
            return std::move(*message);
        }
    }
}

}  // namespace blindfit::rpc
