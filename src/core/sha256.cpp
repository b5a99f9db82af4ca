#include "core/sha256.hpp"

#include <openssl/evp.h>

#include "blindfit/error.hpp"

// OpenSSL's digest uses the processor's SHA instructions, which matters as whole logs pass through it.

namespace blindfit {
namespace {

void require(bool success) {
    if (!success) {
        throw Error(ErrorCode::internal, "OpenSSL could not compute SHA-256; check its configuration");
    }
}

}  // namespace

Sha256::Sha256()
    : context_(EVP_MD_CTX_new(), [](void* context) { EVP_MD_CTX_free(static_cast<EVP_MD_CTX*>(context)); }) {
    require(context_ != nullptr &&
            EVP_DigestInit_ex(static_cast<EVP_MD_CTX*>(context_.get()), EVP_sha256(), nullptr) == 1);
}

void Sha256::add(std::string_view data) {
    require(EVP_DigestUpdate(static_cast<EVP_MD_CTX*>(context_.get()), data.data(), data.size()) == 1);
}

Sha256::Digest Sha256::finish_as_bytes() {
    Digest digest{};
    require(EVP_DigestFinal_ex(static_cast<EVP_MD_CTX*>(context_.get()), digest.data(), nullptr) == 1);
    return digest;
}

}  // namespace blindfit
