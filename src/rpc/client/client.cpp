#include "rpc/client/client.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cstdlib>
#include <set>
#include <thread>

#include "core/secrets.hpp"
#include "core/text.hpp"
#include "core/wording.hpp"
#include "engine/log_owner/engines.hpp"
#include "rpc/common/status.hpp"

namespace blindfit::rpc {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

/// Whoever mistypes an address should hear of it within a second.
constexpr int max_offer_retries = 2;
/// For a server that is silent, or busy.
constexpr std::chrono::seconds server_patience{600};
constexpr std::size_t max_header_bytes = 64;
constexpr std::size_t max_reply_bytes = 4ULL << 30U;

std::string token_from(const Connection& options) {
    const char* const variable = options.certificate_file ? nullptr : std::getenv("BLINDFIT_TOKEN");
    std::string token = options.token_file ? read_secret(*options.token_file) : variable != nullptr ? variable : "";
    if (token.size() > 1024 || !std::ranges::all_of(token, [](char c) { return c > ' ' && c <= '~'; })) {
        throw Error(ErrorCode::invalid_usage,
                    fmt::format("{}: is not a token, which is one word of ASCII; use what the model owner gave you",
                                printable(options.token_file.value_or("BLINDFIT_TOKEN"))));
    }
    return token;
}

Endpoint endpoint_from(const Connection& options) {
    if (options.certificate_file.has_value() != options.key_file.has_value()) {
        throw Error(ErrorCode::invalid_usage, "--certificate and --key go together; give both");
    }
    Endpoint endpoint{.address = parse_address(options.server), .patience = server_patience};
    endpoint.tls = !endpoint.address.is_loopback() || options.ca_file || options.certificate_file;
    endpoint.token = token_from(options);
    if (options.ca_file) {
        endpoint.authorities = read_certificates(*options.ca_file);
    }
    if (options.certificate_file) {
        endpoint.identity = read_identity(*options.certificate_file, *options.key_file);
    }
    return endpoint;
}

void pause(Clock::duration duration, StopFlag stop) {
    for (const auto end = Clock::now() + duration; Clock::now() < end;) {
        throw_if_stopped(stop);
        std::this_thread::sleep_for(50ms);
    }
}

/// Repeats `attempt` after a dropped connection, and while the server is busy. That depends on how the call ended, and
/// on nothing that was decrypted.
template <typename Attempt>
auto persist(int retries, Clock::duration patience, const ClientHooks& hooks, const Attempt& attempt) {
    int drops = 0;
    int waits = 0;
    for (Clock::duration waited{};;) {
        try {
            return attempt();
        } catch (const CallError& error) {
            const bool busy = error.status() == Status::busy;
            if (busy ? waited >= patience : error.status() != Status::unavailable || drops >= retries) {
                throw;
            }
            if (hooks.notice && !(busy && waits > 0)) {
                hooks.notice(
                    warning(fmt::format("{} ({})", error.what(), busy ? "waiting" : "trying again with a fresh key")));
            }
            const auto delay = 250ms * (1 << (busy ? std::min(waits++, 3) : std::min(drops++, 7)));
            waited += busy ? delay : 0ms;
            pause(delay, hooks.stop);
        }
    }
}

}  // namespace

Client::Client(const Connection& connection, ClientHooks hooks)
    : endpoint_(endpoint_from(connection)), retries_(connection.retries), hooks_(std::move(hooks)) {}

Offer Client::offer() const {
    return persist(std::min(retries_, max_offer_retries), endpoint_.patience, {hooks_.stop}, [&] {
        ClientCall call(endpoint_, describe_method, hooks_.stop);
        const auto asked = Clock::now();
        call.write(encode_describe_request());
        call.end_writes();
        const std::string answer = call.read();
        const std::chrono::duration<double> round_trip = Clock::now() - asked;
        Offer offer = decode_offer(answer);
        offer.round_trip = round_trip.count();
        call.close();
        return offer;
    });
}

BatchResult Client::run(const OfferedModel& model, const Batch& batch, const Progress& progress) const {
    return persist(retries_, endpoint_.patience, hooks_, [&] { return run_once(model, batch, progress); });
}

BatchResult Client::run_once(const OfferedModel& model, const Batch& batch, const Progress& progress) const {
    const LogOwnerEngine& engine = log_owner_engine(parse_name<EngineKind>(model.engine));
    const Shape& shape = model.description.shape;
    const std::size_t reply_limit =
        std::min<std::size_t>(engine.estimate(shape, batch).traffic.bytes_received + max_header_bytes, max_reply_bytes);
    ClientCall call(endpoint_, run_batch_method, hooks_.stop);
    call.write(encode_opening({model.description.name, digest_of(model), model.engine, batch.plan,
                               model.description.method, shape.protocol}));
    decode_accepted(call.read());
    const Progress working = progress ? progress : [](double /*share*/) {};
    const Exchange exchange = [&](const Bytes& request) {
        write_framed(call, request);
        return read_framed(call, reply_limit, engine.reports_progress ? working : Progress());
    };
    BatchResult result = engine.start(shape, batch, Threads::helpers)->run(exchange, progress);
    call.close();
    return result;
}

const OfferedModel& choose_model(const Offer& offer, const std::optional<std::string>& name, std::string_view engine,
                                 Method method) {
    std::set<std::string> names;
    for (const OfferedModel& model : offer.models) {
        names.insert(model.description.name);
    }
    if (names.empty()) {
        throw Error(ErrorCode::refused, "the server offers this client no model; ask the model owner");
    }
    if (name ? !names.contains(*name) : names.size() > 1) {
        throw Error(name ? ErrorCode::refused : ErrorCode::invalid_usage,
                    fmt::format("the server offers this client '{}'{}; choose one with --model-name",
                                fmt::join(names, "', '"), name ? ", and no model " + quote(*name) : ""));
    }
    const std::string wanted = name.value_or(*names.begin());
    std::vector<std::string> engines;
    for (const OfferedModel& model : offer.models) {
        if (model.description.name == wanted && model.description.method == method) {
            if (model.engine == engine) {
                return model;
            }
            engines.push_back(model.engine);
        }
    }
    if (engines.empty()) {
        throw Error(
            ErrorCode::refused,
            fmt::format("{} --method {} for model {}; use --method {}, or ask them to serve it with that method too",
                        offer.protocol < protocol_for(method) ? "the model owner runs a release of blindfit that lacks"
                                                              : "the model owner does not allow",
                        name_of(method), quote(wanted),
                        name_of(method == Method::replay ? Method::alignments : Method::replay)));
    }
    throw Error(ErrorCode::refused,
                fmt::format("the model owner does not allow the engine {} for model {}; use --engine {}, or ask them",
                            quote(engine), quote(wanted), fmt::join(engines, " or ")));
}

void require_quota(const Offer& offer, std::uint64_t lanes) {
    if (offer.lanes_left && *offer.lanes_left < lanes) {
        throw Error(
            ErrorCode::refused,
            fmt::format(
                "the quota is too low: this check takes {} and {} left; check fewer variants, or ask the model owner "
                "for more (a constant lane count is charged in full, and --pad-steps alone sets it to 4,096)",
                counted(lanes, "lane"), counted(*offer.lanes_left, "is", "are")));
    }
}

}  // namespace blindfit::rpc
