#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "core/bytes.hpp"
#include "description/offer.hpp"
#include "engine/batch.hpp"

// The messages of proto/blindfit/v1/replay.proto. Protobuf's types stop here: each decoder returns a checked value, or
// throws Error (invalid_message, limit_exceeded; refused for another protocol version).
namespace blindfit::rpc {

/// The only one that is spoken.
inline constexpr std::uint32_t protocol_version = 3;

inline constexpr std::string_view service_name = "blindfit.v1.Replay";
inline constexpr std::string_view describe_method = "/blindfit.v1.Replay/Describe";
inline constexpr std::string_view run_batch_method = "/blindfit.v1.Replay/RunBatch";

inline constexpr std::string_view websocket_subprotocol = "blindfit.v1";

inline constexpr std::size_t frame_bytes = 1U << 20U;
inline constexpr std::size_t max_client_message_bytes = frame_bytes + 1024;
inline constexpr std::size_t max_server_message_bytes = 16U << 20U;

struct Opening {
    std::string model;
    std::string model_digest;
    std::string engine;
    BatchPlan plan;
    Method method = Method::replay;
    Booking booking;

    bool operator==(const Opening&) const = default;
};

/// What gRPC carries in headers, and a WebSocket in its first message.
struct Introduction {
    std::string method;
    std::string authorization;
};

struct Frame {
    std::string data;
    bool last = false;
    std::optional<double> working;  ///< In place of the above: the share of the batch that the server has done.
};

/// Stands for the whole description, fingerprint and disclosure included.
[[nodiscard]] std::string digest_of(const OfferedModel& model);

[[nodiscard]] std::string encode_introduction(const Introduction& introduction);
[[nodiscard]] Introduction decode_introduction(std::string_view message);

[[nodiscard]] std::string encode_describe_request();
void decode_describe_request(std::string_view message);

[[nodiscard]] std::string encode_offer(const Offer& offer);
[[nodiscard]] Offer decode_offer(std::string_view message);

[[nodiscard]] std::string encode_opening(const Opening& opening);
[[nodiscard]] Opening decode_opening(std::string_view message);

/// These four hold a batch's ticket. The message that opens a call may be no fetch.
[[nodiscard]] std::string encode_accepted(const std::string& ticket);
[[nodiscard]] std::string decode_accepted(std::string_view message);
[[nodiscard]] std::string encode_fetch(const std::string& ticket);
[[nodiscard]] std::optional<std::string> decode_fetch(std::string_view message);

/// A frame is the same on the wire in both directions.
[[nodiscard]] std::string encode_frame(ByteView data, bool last);
[[nodiscard]] std::string encode_working(double share);
[[nodiscard]] Frame decode_frame(std::string_view message);

}  // namespace blindfit::rpc
