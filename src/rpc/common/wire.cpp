#include "rpc/common/wire.hpp"

#include <blindfit/v1/replay.pb.h>
#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "core/sha256.hpp"
#include "core/text.hpp"
#include "rpc/common/status.hpp"

namespace blindfit::rpc {
namespace {

using Rounds = google::protobuf::RepeatedPtrField<v1::Round>;

[[noreturn]] void reject(const std::string& reason) {
    throw Error(ErrorCode::invalid_message, reason + "; check that both sides run a release of blindfit");
}

template <typename Message>
Message parse(std::string_view bytes, std::string_view expected) {
#if GOOGLE_PROTOBUF_VERSION < 4022000
    const google::protobuf::LogSilencer silence;  // The peer must not be able to write to our standard error.
#endif
    Message message;
    if (bytes.size() > max_server_message_bytes ||
        !message.ParseFromArray(bytes.data(), static_cast<int>(bytes.size()))) {
        reject(fmt::format("expected {}, but the message is truncated or malformed", expected));
    }
    return message;
}

void require_order(bool in_order, std::string_view expected) {
    if (!in_order) {
        reject(fmt::format("a message is out of order: expected {}", expected));
    }
}

void require_spoken(std::uint32_t by_client, std::uint32_t by_server) {
    if (by_client != by_server) {
        throw CallError(
            Status::mismatch,
            by_client < by_server
                ? "the client speaks an older protocol than the server; upgrade blindfit on the log owner's side"
                : "the server speaks an older protocol than the client; ask the model owner to upgrade blindfit");
    }
}

std::string method_field(Method method) {
    return method == Method::replay ? "" : name_of(method);
}

Method read_method(const std::string& field) {
    try {
        return field.empty() ? Method::replay : parse_name<Method>(field);
    } catch (const Error&) {
        reject(fmt::format("there is no method {}", quote(field)));
    }
}

void write_rounds(const RoundDegrees& rounds, Rounds& out) {
    for (const std::vector<int>& degrees : rounds) {
        out.Add()->mutable_degrees()->Add(degrees.begin(), degrees.end());
    }
}

RoundDegrees read_rounds(const Rounds& rounds) {
    RoundDegrees degrees;
    for (const v1::Round& round : rounds) {
        degrees.emplace_back(round.degrees().begin(), round.degrees().end());
    }
    return degrees;
}

void write_model(const OfferedModel& offered, v1::Model& out) {
    const ModelDescription& model = offered.description;
    out.set_engine(offered.engine);
    out.set_method(method_field(model.method));
    out.set_doubtful(model.is_doubtful);
    out.set_reversed(model.shape.is_reversed);
    out.set_reach(model.shape.reach);
    out.set_referee_states(model.shape.referee_states);
    out.set_walk_states(model.shape.walk_states);
    out.set_kept(model.shape.kept);
    out.set_passing(model.shape.passing);
    out.set_backward_passing(model.shape.backward_passing);
    write_rounds(model.shape.backward, *out.mutable_backward());
    out.set_name(model.name);
    out.set_fingerprint(model.fingerprint);
    for (const std::string& activity : model.activities) {
        out.add_activities(activity);
    }
    out.set_counting(name_of(model.counting));
    out.set_disclosure(name_of(model.disclosure));
    write_rounds(model.shape.step, *out.mutable_step());
    write_rounds(model.shape.closing, *out.mutable_closing());
    for (const Output& output : model.shape.outputs) {
        v1::Output& added = *out.add_outputs();
        added.set_name(output.name);
        added.set_per_step(output.kind == OutputKind::per_step);
        added.set_step_low(output.step.low);
        added.set_step_high(output.step.high);
        added.set_closing_low(output.closing.low);
        added.set_closing_high(output.closing.high);
    }
}

OfferedModel read_offered(const v1::Model& in) {
    if (!is_name(in.name()) || !is_name(in.engine())) {
        reject(fmt::format("the model {} on offer has a malformed name or engine", quote(in.name())));
    }
    ModelDescription model;
    model.method = read_method(in.method());
    model.is_doubtful = in.doubtful();
    model.shape.is_reversed = in.reversed();
    model.shape.reach = in.reach();
    model.shape.referee_states = in.referee_states();
    model.shape.walk_states = in.walk_states();
    model.shape.kept = in.kept();
    model.shape.passing = in.passing();
    model.shape.backward_passing = in.backward_passing();
    model.shape.backward = read_rounds(in.backward());
    model.name = in.name();
    model.fingerprint = in.fingerprint();
    model.activities.assign(in.activities().begin(), in.activities().end());
    try {
        model.counting = parse_name<Counting>(in.counting());
        model.disclosure = parse_name<Disclosure>(in.disclosure());
    } catch (const Error&) {
        reject(fmt::format("model {} has counting {} and disclosure {}, and this release does not know both",
                           quote(model.name), quote(in.counting()), quote(in.disclosure())));
    }
    model.shape.activities = model.activities.size();
    model.shape.step = read_rounds(in.step());
    model.shape.closing = read_rounds(in.closing());
    for (const v1::Output& output : in.outputs()) {
        model.shape.outputs.push_back({output.name(),
                                       output.per_step() ? OutputKind::per_step : OutputKind::tally,
                                       {output.step_low(), output.step_high()},
                                       {output.closing_low(), output.closing_high()}});
    }
    validate(model);
    return {std::move(model), in.engine()};
}

}  // namespace

std::string digest_of(const OfferedModel& model) {
    v1::Model message;
    write_model(model, message);
    return sha256(message.SerializeAsString());
}

std::string encode_introduction(const Introduction& introduction) {
    v1::Call message;
    message.set_method(introduction.method);
    message.set_authorization(introduction.authorization);
    return message.SerializeAsString();
}

Introduction decode_introduction(std::string_view message) {
    constexpr std::string_view expected = "the name of a call, with a token";
    const auto in = parse<v1::Call>(message, expected);
    require_order(in.method().starts_with('/'), expected);
    return {in.method(), in.authorization()};
}

std::string encode_describe_request() {
    v1::DescribeRequest message;
    message.set_protocol(protocol_version);
    return message.SerializeAsString();
}

void decode_describe_request(std::string_view message) {
    require_spoken(parse<v1::DescribeRequest>(message, "a request for the offer").protocol(), protocol_version);
}

std::string encode_offer(const Offer& offer) {
    v1::Offer message;
    message.set_protocol(protocol_version);
    for (const OfferedModel& model : offer.models) {
        write_model(model, *message.add_models());
    }
    if (offer.lanes_left) {
        message.mutable_quota()->set_lanes_left(*offer.lanes_left);
        message.mutable_quota()->set_monthly(offer.quota_is_monthly);
    }
    message.mutable_limits()->set_steps(offer.limits.steps);
    message.mutable_limits()->set_memory_bytes(offer.limits.memory_bytes);
    return message.SerializeAsString();
}

Offer decode_offer(std::string_view message) {
    const auto in = parse<v1::Offer>(message, "the server's offer");
    require_spoken(protocol_version, in.protocol());
    Offer offer{.limits = {in.limits().steps(), in.limits().memory_bytes()}};
    std::set<std::string> names;
    for (const v1::Model& model : in.models()) {
        offer.models.push_back(read_offered(model));
        if (!names.insert(model.name() + " " + model.engine() + " " + model.method()).second) {
            reject(fmt::format("two models on offer are named {}", quote(model.name())));
        }
    }
    if (in.has_quota()) {
        offer.lanes_left = in.quota().lanes_left();
        offer.quota_is_monthly = in.quota().monthly();
    }
    return offer;
}

std::string encode_opening(const Opening& opening) {
    v1::ClientMessage message;
    v1::Open& open = *message.mutable_open();
    open.set_protocol(protocol_version);
    open.set_method(method_field(opening.method));
    open.set_model(opening.model);
    open.set_model_digest(opening.model_digest);
    open.set_engine(opening.engine);
    open.set_booking(opening.booking.id);
    open.set_booked_lanes(opening.booking.lanes);
    open.set_lanes(opening.plan.lanes);
    open.mutable_running()->Add(opening.plan.running.begin(), opening.plan.running.end());
    open.set_streamed(opening.plan.is_streamed);
    open.mutable_cuts()->Add(opening.plan.cuts.begin(), opening.plan.cuts.end());
    return message.SerializeAsString();
}

Opening decode_opening(std::string_view message) {
    constexpr std::string_view expected = "the opening of a batch";
    const auto in = parse<v1::ClientMessage>(message, expected);
    require_order(in.has_open(), expected);
    const v1::Open& open = in.open();
    require_spoken(open.protocol(), protocol_version);
    if (!is_name(open.model()) || !is_name(open.engine())) {
        reject("the opening of a batch must name a model and an engine");
    }
    Opening opening{open.model(),
                    open.model_digest(),
                    open.engine(),
                    BatchPlan{open.lanes(),
                              {open.running().begin(), open.running().end()},
                              open.streamed(),
                              {open.cuts().begin(), open.cuts().end()}},
                    read_method(open.method()),
                    {open.booking(), open.booked_lanes()}};
    validate(opening.plan);
    if (!open.booking().empty() && (!is_name(open.booking()) || open.booked_lanes() > UINT32_MAX)) {
        reject("the booking of a batch is malformed");
    }
    return opening;
}

std::string encode_accepted(const std::string& ticket) {
    v1::ServerMessage message;
    message.mutable_accepted()->set_ticket(ticket);
    return message.SerializeAsString();
}

std::string decode_accepted(std::string_view message) {
    constexpr std::string_view expected = "the acceptance of a batch";
    const auto in = parse<v1::ServerMessage>(message, expected);
    require_order(in.has_accepted(), expected);
    return in.accepted().ticket();
}

std::string encode_fetch(const std::string& ticket) {
    v1::ClientMessage message;
    message.mutable_fetch()->set_protocol(protocol_version);
    message.mutable_fetch()->set_ticket(ticket);
    return message.SerializeAsString();
}

std::optional<std::string> decode_fetch(std::string_view message) {
    const auto in = parse<v1::ClientMessage>(message, "the opening of a batch");
    if (!in.has_fetch()) {
        return std::nullopt;
    }
    require_spoken(in.fetch().protocol(), protocol_version);
    return in.fetch().ticket();
}

static_assert(static_cast<int>(v1::ClientMessage::kFrameFieldNumber) == v1::ServerMessage::kFrameFieldNumber);

std::string encode_frame(ByteView data, bool last) {
    v1::ServerMessage message;
    message.mutable_frame()->mutable_data()->assign(as_text(data));
    message.mutable_frame()->set_last(last);
    return message.SerializeAsString();
}

std::string encode_working(double share) {
    v1::ServerMessage message;
    message.mutable_working()->set_thousandths(static_cast<std::uint32_t>(std::clamp(share, 0.0, 1.0) * 1000));
    return message.SerializeAsString();
}

Frame decode_frame(std::string_view message) {
    auto in = parse<v1::ServerMessage>(message, "a frame");
    if (in.has_working()) {
        return {.working = std::min(in.working().thousandths() / 1000.0, 1.0)};
    }
    require_order(in.has_frame(), "a frame");
    Frame frame{std::move(*in.mutable_frame()->mutable_data()), in.frame().last()};
    if (frame.last ? frame.data.size() > frame_bytes : frame.data.size() != frame_bytes) {
        reject(fmt::format("a frame has {} bytes, but each has {} and only the last may have fewer", frame.data.size(),
                           frame_bytes));
    }
    return frame;
}

}  // namespace blindfit::rpc
