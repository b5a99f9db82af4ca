#include "rpc/server/ledger/presence.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <system_error>

#include "blindfit/error.hpp"
#include "core/secrets.hpp"
#include "core/text.hpp"

namespace blindfit::rpc {
namespace {

struct flock lock_on_byte(std::int64_t offset) {
    return {.l_type = F_WRLCK, .l_whence = SEEK_SET, .l_start = offset, .l_len = 1};
}

}  // namespace

Presence::Presence(const std::string& path)
    : id_(std::stoll(random_secret().substr(0, 15), nullptr, 16)),
      file_(::open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0600)) {
    struct flock lock = lock_on_byte(id_);
    if (file_.number() < 0 || ::fcntl(file_.number(), F_OFD_SETLK, &lock) != 0) {
        const int cause = errno;
        throw Error(ErrorCode::io, fmt::format("{}: cannot lock: {}; keep it on a local disk that this user may write",
                                               printable(path), std::generic_category().message(cause)));
    }
}

bool Presence::is_present(std::int64_t id) const {
    struct flock lock = lock_on_byte(id);
    return id == id_ || ::fcntl(file_.number(), F_OFD_GETLK, &lock) != 0 || lock.l_type != F_UNLCK;
}

}  // namespace blindfit::rpc
