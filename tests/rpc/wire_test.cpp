#include "rpc/common/wire.hpp"

#include <deque>

#include "core/sha256.hpp"
#include "fixtures.hpp"
#include "rpc/common/stream.hpp"

namespace blindfit::rpc {
namespace {

Offer sample_offer() {
    const Shape shape{2, {{1, 3}, {2}}, {{4}}, {{"deviated", OutputKind::tally, {0, 0}, {0, 1}}}};
    return {{{{"ward", "sha256:00", {"a", "b"}, Counting::standard, Disclosure::verdict, shape}, "bfv"}}, 100};
}

class QueueStream final : public Stream {
public:
    void write(std::string message) override { messages.push_back(std::move(message)); }
    std::string read() override {
        std::string message = std::move(messages.at(0));
        messages.pop_front();
        return message;
    }

    std::deque<std::string> messages;
};

Opening sample_opening() {
    return {"ward", digest_of(sample_offer().models[0]), "bfv", {4, {4, 4, 4}}};
}

TEST(Wire, MessagesAreReadAsTheyWereWritten) {
    Offer offer = sample_offer();
    EXPECT_EQ(digest_of(offer.models[0]), sha256(sample("model.bin")));  // Checkpoints are named by it.
    offer.models[0].description.shape.passing = 1;
    EXPECT_EQ(decode_offer(encode_offer(offer)), offer);
    EXPECT_EQ(decode_opening(encode_opening(sample_opening())), sample_opening());
    EXPECT_EQ(encode_accepted("t"), "\x0a\x03\x0a\x01t");
    EXPECT_EQ(encode_frame(as_bytes("xy"), true), "\x12\x06\x0a\x02xy\x10\x01");
    EXPECT_EQ(encode_working(0.125), "\x1a\x02\x08\x7d");
}

TEST(Wire, APeerOfAnotherVersionHearsWhichSideToUpgrade) {
    const std::string older{0x08, protocol_version - 1};
    const std::string newer{0x08, protocol_version + 1};
    const auto refusal = [](const auto& decode, const std::string& message) {
        return error_of(ErrorCode::refused, [&] { static_cast<void>(decode(message)); });
    };
    decode_describe_request(encode_describe_request());
    EXPECT_THAT(refusal(decode_describe_request, older), HasSubstr("on the log owner's side"));
    EXPECT_THAT(refusal(decode_describe_request, newer), HasSubstr("ask the model owner to upgrade"));
    EXPECT_THAT(refusal(decode_offer, older), HasSubstr("ask the model owner to upgrade"));
    EXPECT_THAT(refusal(decode_offer, newer), HasSubstr("on the log owner's side"));
}

TEST(Wire, EveryTruncationOfAnOpeningIsRefused) {
    const std::string opening = encode_opening(sample_opening());
    for (std::size_t size = 0; size < opening.size(); ++size) {
        error_of(ErrorCode::invalid_message, [&] { return decode_opening(opening.substr(0, size)); });
    }
}

TEST(Wire, AQuotaOfZeroDiffersFromNone) {
    EXPECT_EQ(decode_offer(encode_offer({{}, 0})).lanes_left, 0U);
    EXPECT_EQ(decode_offer(encode_offer({})).lanes_left, std::nullopt);
}

TEST(Wire, AnOfferListsAModelOncePerEngine) {
    Offer offer = sample_offer();
    offer.models.push_back(offer.models[0]);
    EXPECT_THAT(error_of(ErrorCode::invalid_message, [&] { return decode_offer(encode_offer(offer)); }),
                HasSubstr("two models"));
    offer.models[1].engine = "tfhe";
    EXPECT_EQ(decode_offer(encode_offer(offer)), offer);
}

TEST(Wire, ANameOnOfferCannotSteerTheTerminal) {
    Offer offer = sample_offer();
    offer.models[0].description.name = "\x1b[2J";
    EXPECT_THAT(error_of(ErrorCode::invalid_message, [&] { return decode_offer(encode_offer(offer)); }),
                ::testing::Not(HasSubstr("\x1b")));
}

TEST(Frames, CarryMessagesOfAnySize) {
    for (const auto& [size, frames] :
         {std::pair<std::size_t, std::size_t>{0, 1}, {frame_bytes, 1}, {frame_bytes + 1, 2}, {3 * frame_bytes, 3}}) {
        Bytes message(size);
        for (std::size_t i = 0; i < size; i += 1000) {
            message[i] = static_cast<std::uint8_t>(i % 251);
        }
        QueueStream stream;
        write_framed(stream, message);
        EXPECT_EQ(stream.messages.size(), frames);
        EXPECT_TRUE(read_framed(stream, size) == message);
    }
}

TEST(Frames, AnOversizedMessageIsRefusedBeforeItsEnd) {
    QueueStream stream;
    write_framed(stream, Bytes(3 * frame_bytes));
    EXPECT_THAT(error_of(ErrorCode::invalid_message, [&] { return read_framed(stream, frame_bytes + 1); }),
                HasSubstr("oversized"));
    EXPECT_EQ(stream.messages.size(), 1U);
}

TEST(Frames, WordOfProgressIsTakenOnlyWhereItIsExpected) {
    QueueStream stream;
    stream.messages = {encode_working(0.5), encode_frame(as_bytes("x"), true), encode_working(0.5)};
    double share = 0;
    EXPECT_EQ(read_framed(stream, 1, [&](double heard) { share = heard; }), Bytes{'x'});
    EXPECT_EQ(share, 0.5);
    EXPECT_THAT(error_of(ErrorCode::invalid_message, [&] { return read_framed(stream, 1); }),
                HasSubstr("out of order"));
}

}  // namespace
}  // namespace blindfit::rpc
