// What the native build takes from OpenSSL, Graphviz and the replay of a net.

#include <sha2.h>

#include "blindfit/error.hpp"
#include "core/bytes.hpp"
#include "core/sha256.hpp"
#include "model/drawing/draw.hpp"
#include "report/with_net/places.hpp"

namespace blindfit {

Sha256::Sha256() : context_(new SHA2_CTX, [](void* context) { delete static_cast<SHA2_CTX*>(context); }) {
    SHA256Init(static_cast<SHA2_CTX*>(context_.get()));
}

void Sha256::add(std::string_view data) {
    SHA256Update(static_cast<SHA2_CTX*>(context_.get()), as_bytes(data).data(), data.size());
}

Sha256::Digest Sha256::finish_as_bytes() {
    Digest digest{};
    SHA256Final(digest.data(), static_cast<SHA2_CTX*>(context_.get()));
    return digest;
}

std::string draw_svg(const PetriNet& /*net*/, const PlaceFigures* /*figures*/, std::chrono::milliseconds /*limit*/) {
    throw Error(ErrorCode::io, "a browser has no Graphviz");
}

std::optional<std::vector<PlaceShare>> shares_of(const NetFigures& /*figures*/, const CheckResult& /*result*/) {
    return std::nullopt;  // The page never has a net.
}

}  // namespace blindfit
