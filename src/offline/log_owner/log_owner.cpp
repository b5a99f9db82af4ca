#include "offline/log_owner/log_owner.hpp"

#include <fmt/format.h>

#include "blindfit/error.hpp"
#include "core/option.hpp"
#include "core/sha256.hpp"
#include "description/description_json.hpp"
#include "engine/tfhe/log_owner/log_owner.hpp"

namespace blindfit::offline {
namespace {

constexpr std::size_t ticket_name_digits = 12;

/// Runs `work`, and blames this file for any Error with the given code.
template <typename Work>
auto blaming(const Envelope& file, ErrorCode code, const Work& work) {
    try {
        return work();
    } catch (const Error& error) {
        if (error.code() != code) {
            throw;
        }
        throw Error(ErrorCode::invalid_file, fmt::format("{}: {}", file.name, error.what()));
    }
}

std::unique_ptr<tfhe::SecretKey> secret_of(const Envelope& key, const SecretLoader& load) {
    return blaming(key, ErrorCode::invalid_file, [&] { return load(as_bytes(key.parts[0])); });
}

const Batch& only_batch(const Check& check) {
    if (check.batches().size() > 1) {
        throw Error(ErrorCode::limit_exceeded,
                    compose("the log has {} variants, but this request has room for {}; {}",
                            check.log().variants.size(), check.options().lanes.value_or(max_lanes),
                            check.log().variants.size() <= max_lanes
                                ? compose("raise {}", option::lanes)
                                : "split the log, or use the bfv engine, which is made for whole logs"));
    }
    return check.batches().front();
}

}  // namespace

std::string write_key(const tfhe::Keys& keys) {
    return seal(FileKind::key, sha256(as_text(keys.evaluation)).substr(0, key_id_digits),
                {as_text(keys.secret), as_text(keys.evaluation)});
}

Encrypted encrypt(const Check& check, const Envelope& key, const SecretLoader& load) {
    const auto secret = secret_of(key, load);
    const Bytes message =
        tfhe::LogOwner(check.model().shape, only_batch(check), *secret, as_bytes(key.parts[1])).next_request();
    Encrypted files{seal(FileKind::request, key.key_id, {to_json(check.model()), as_text(message)})};
    files.request_id = unseal(FileKind::request, files.request, "the request").checksum;
    files.ticket = seal(FileKind::ticket, key.key_id, {files.request_id, write_ticket(check, files.request.size())});
    return files;
}

void require_same_key(const Envelope& file, const Envelope& key) {
    if (file.key_id != key.key_id) {
        throw Error(ErrorCode::invalid_file,
                    fmt::format("{} was made for key {}, but {} is key {}; give the key that encrypted the request",
                                file.name, file.key_id, key.name, key.key_id));
    }
}

std::string ticket_path(const std::string& key_path, std::string_view request_id) {
    return fmt::format("{}.{}.ticket", key_path, request_id.substr(0, ticket_name_digits));
}

std::string request_id_of(const Envelope& reply) {
    const std::string_view id = reply.parts[0];
    // The other party wrote it, and it goes into a path.
    if (id.size() != reply.checksum.size() || id.find_first_not_of("0123456789abcdef") != std::string_view::npos) {
        throw Error(ErrorCode::invalid_file, reply.name + ": this reply names no request; ask the model owner again");
    }
    return std::string(id);
}

CheckResult decrypt(const Envelope& reply, const Envelope& ticket, const Envelope& key, const SecretLoader& load) {
    require_same_key(reply, key);
    require_same_key(ticket, key);
    if (request_id_of(reply) != ticket.parts[0]) {
        throw Error(ErrorCode::invalid_file,
                    fmt::format("{} answers another request than {} was written for; give that request's ticket",
                                reply.name, ticket.name));
    }
    const Ticket kept = read_ticket(ticket);
    Check check(kept.log, kept.model, {.check = kept.options}, nullptr, ModelSource::files);
    const auto secret = secret_of(key, load);
    tfhe::LogOwner log_owner(kept.model.shape, only_batch(check), *secret);
    return blaming(reply, ErrorCode::invalid_message, [&] {
        check.accept(0, {log_owner.read_only_reply(as_bytes(reply.parts[1])), {kept.request_bytes, reply.bytes, 1}});
        return check.finish();
    });
}

}  // namespace blindfit::offline
