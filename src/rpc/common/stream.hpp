#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "core/bytes.hpp"
#include "engine/engine.hpp"
#include "rpc/common/status.hpp"

namespace blindfit::rpc {

/// One end of a call, as serialised messages. Both functions block, and throw Error if the call is over.
class Stream {
public:
    virtual ~Stream() = default;

    virtual void write(std::string message) = 0;
    [[nodiscard]] virtual std::string read() = 0;
};

/// The server's end.
class IncomingCall : public Stream {
public:
    /// False if the caller was gone, and so has not heard the status.
    virtual bool finish(Status status, const std::string& reason) = 0;
};

/// Joins the frames of one message of an engine, as they come.
class FrameJoiner {
public:
    /// `working` hears of the peer's progress before the message. If it is empty, word of progress is out of order.
    FrameJoiner(std::size_t max_bytes, Progress working) : max_bytes_(max_bytes), working_(std::move(working)) {}

    /// Gives the message after its last frame, and is then ready for the next. Throws Error (invalid_message) as soon
    /// as the frames exceed `max_bytes`.
    [[nodiscard]] std::optional<Bytes> add(std::string_view encoded);

private:
    std::size_t max_bytes_;
    Progress working_;
    Bytes message_;
};

/// Takes the next frame off the front of a message of an engine. After the last, `rest` is empty.
[[nodiscard]] std::string cut_frame(ByteView& rest);

/// Sends one message of an engine as frames. The cuts depend on its size alone.
void write_framed(Stream& stream, ByteView message);

/// Reads one with a FrameJoiner.
[[nodiscard]] Bytes read_framed(Stream& stream, std::size_t max_bytes, const Progress& working = {});

}  // namespace blindfit::rpc
