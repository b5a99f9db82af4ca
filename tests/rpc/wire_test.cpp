#include "rpc/common/wire.hpp"

#include <deque>

#include "core/sha256.hpp"
#include "fixtures.hpp"
#include "rpc/common/stream.hpp"

namespace blindfit::rpc {
namespace {

Offer sample_offer() {
    const Shape shape{2, {{1, 3}, {2}}, {{4}}, {{"deviated", OutputKind::tally, {0, 0}, {0, 1}}}};
    return {
        {{{"ward", "sha256:00", {"a", "b"}, Counting::standard, Disclosure::verdict, in_protocol(shape, 1)}, "bfv"}},
        100};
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

TEST(Wire, MessagesOfVersion1StayAsTheyAre) {
    const Offer offer = sample_offer();
    const Opening opening{"ward", sha256(sample("model-1.bin")), "bfv", {4, {4, 4, 4}}, Method::replay, 1};
    EXPECT_EQ(digest_of(offer.models[0]), opening.model_digest);
    EXPECT_EQ(encode_offer(offer), sample("offer-1.bin"));
    EXPECT_EQ(decode_offer(sample("offer-1.bin")), offer);
    EXPECT_EQ(encode_opening(opening), sample("open-1.bin"));
    EXPECT_EQ(decode_opening(sample("open-1.bin")), opening);
    EXPECT_EQ(decode_describe_request("\x08\x01"), 1U);
    EXPECT_EQ(encode_accepted(), std::string("\x0a\x00", 2));
    EXPECT_EQ(encode_frame(as_bytes("xy"), true), "\x12\x06\x0a\x02xy\x10\x01");
    EXPECT_EQ(encode_working(0.125), "\x1a\x02\x08\x7d");
}

TEST(Wire, MessagesOfVersion2StayAsTheyAre) {
    EXPECT_EQ(encode_describe_request(), "\x08\x01\x10\x02");
    EXPECT_EQ(decode_describe_request("\x08\x01\x10\x09"), 2U);
    Offer offer = decode_offer(sample("offer-2.bin"));
    const Opening opening{"ward", digest_of(offer.models.at(0)), "bfv", {4, {4, 4, 4}}, Method::alignments};
    EXPECT_EQ(encode_offer(offer), sample("offer-2.bin"));
    EXPECT_EQ(encode_opening(opening), sample("open-2.bin"));
    EXPECT_EQ(decode_opening(sample("open-2.bin")), opening);
    offer.protocol = 1;
    EXPECT_THAT(error_of(ErrorCode::invalid_message, [&] { return decode_offer(encode_offer(offer)); }),
                HasSubstr("has no method"));
}

TEST(Wire, PassingRoundsAreOfferedOnlyFromVersion2) {
    Offer offer = decode_offer(sample("offer-2.bin"));
    offer.models.resize(1);
    offer.models[0].description.shape.passing = 1;
    EXPECT_EQ(decode_offer(encode_offer(offer)), offer);
    EXPECT_NE(digest_of(offer.models[0]), digest_of(in_protocol(offer.models[0], 1)));
    offer = sample_offer();
    offer.models[0].description.shape.passing = 1;
    error_of(ErrorCode::invalid_message, [&] { return decode_offer(encode_offer(offer)); });
}

TEST(Wire, EveryTruncationOfAnOpeningIsRefused) {
    const std::string opening = sample("open-1.bin");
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
