// A ticket and a reply, decrypted and scored on the simulated scheme. The input is the ticket's JSON, a zero byte, and
// then one byte for each digit of the reply.
#include "blindfit/error.hpp"
#include "engine/tfhe/common/layout.hpp"
#include "engine/tfhe/common/message.hpp"
#include "engine/tfhe/simulation.hpp"
#include "offline/log_owner/log_owner.hpp"

namespace blindfit {
namespace {

constexpr std::size_t most_digits = 400;
constexpr std::size_t most_padded_steps = 100;

void read_reply(std::string_view json, ByteView digits) try {
    const std::string request_id(64, 'a');
    const offline::Envelope ticket{.parts = {request_id, json}};
    const offline::Ticket kept = offline::read_ticket(ticket);
    if (kept.options.pad_steps > most_padded_steps) {
        return;
    }
    const Check check(kept.log, kept.model, {.check = kept.options});
    const std::size_t count =
        tfhe::result_bytes(kept.model.shape, tfhe::lane_lengths(check.batches().front())) / tfhe::ciphertext_bytes;
    tfhe::MessageWriter message(tfhe::MessageKind::results, 0);
    tfhe::Ciphertext digit(tfhe::ciphertext_words);
    for (std::size_t i = 0; i < std::min(count, most_digits); ++i) {
        digit.back() = i < digits.size() ? std::uint64_t{digits[i]} << tfhe::value_shift : 0;
        message.put(digit);
    }
    const Bytes results = std::move(message).finish();
    static_cast<void>(offline::decrypt({.checksum = request_id, .parts = {request_id, as_text(results)}}, ticket, {},
                                       testing::SimulatedSecretKey::load));
} catch (const Error&) {
    return;
}

}  // namespace
}  // namespace blindfit

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const std::string_view input = blindfit::as_text({data, size});
    const std::size_t end = std::min(input.find('\0'), size);
    blindfit::read_reply(input.substr(0, end), blindfit::as_bytes(input.substr(std::min(end + 1, size))));
    return 0;
}
