// The frame of keys, requests, tickets and replies, and descriptions. What is accepted must be written back unchanged,
// and a description must serve to encrypt a log.
#include <cstdlib>

#include "blindfit/error.hpp"
#include "core/sha256.hpp"
#include "description/description_json.hpp"
#include "engine/tfhe/simulation.hpp"
#include "offline/log_owner/log_owner.hpp"

namespace blindfit {
namespace {

/// With the right checksum, which a fuzzer cannot find.
std::string mended(std::string content) {
    const std::size_t end = content.find('\n');
    if (end != std::string::npos && end >= 64) {
        content.replace(end - 64, 64, sha256(content.substr(0, end - 64) + content.substr(end + 1)));
    }
    return content;
}

void read_envelope(offline::FileKind kind, const std::string& content) try {
    const offline::Envelope file = offline::unseal(kind, content, "file");
    if (offline::seal(kind, file.key_id, file.parts) != content) {
        std::abort();
    }
} catch (const Error&) {
    return;
}

void encrypt_for_description(const std::string& content) try {
    const ModelDescription model = parse_description(content, "file");
    if (parse_checked_description(to_checked_json(model), "file") != model) {
        std::abort();
    }
    const std::string key = offline::write_key({});
    const EventLog log{.activities = {"a"}, .variants = {Trace(2)}, .cases = {{"1"}}};
    static_cast<void>(offline::encrypt({log, model, {.check = {EngineKind::tfhe}}},
                                       offline::unseal(offline::FileKind::key, key, "key"),
                                       testing::SimulatedSecretKey::load));
    static_cast<void>(parse_checked_description(content, "file"));
} catch (const Error&) {
    return;
}

}  // namespace
}  // namespace blindfit

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using blindfit::offline::FileKind;
    const std::string content(blindfit::as_text({data, size}));
    for (const FileKind kind : {FileKind::key, FileKind::request, FileKind::ticket, FileKind::reply}) {
        blindfit::read_envelope(kind, content);
        blindfit::read_envelope(kind, blindfit::mended(content));
    }
    blindfit::encrypt_for_description(content);
    return 0;
}
