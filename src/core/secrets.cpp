#include "core/secrets.hpp"

#include <fmt/ranges.h>
#include <openssl/crypto.h>
#include <openssl/rand.h>
#include <sys/prctl.h>
#include <sys/stat.h>

#include <array>
#include <cstdlib>
#include <filesystem>
#include <mutex>

#include "blindfit/error.hpp"
#include "core/files.hpp"
#include "core/text.hpp"

namespace blindfit {

std::string random_secret() {
    std::array<unsigned char, 32> bytes{};
    if (RAND_priv_bytes(bytes.data(), bytes.size()) != 1) {
        throw Error(ErrorCode::internal, "the system's random generator failed");
    }
    return fmt::format("{:02x}", fmt::join(bytes, ""));
}

bool same_secret(std::string_view left, std::string_view right) {
    return left.size() == right.size() && CRYPTO_memcmp(left.data(), right.data(), left.size()) == 0;
}

bool is_open_to_all(const std::string& path) {
    std::error_code ignored;
    const std::filesystem::file_status status = std::filesystem::status(path, ignored);
    return std::filesystem::is_regular_file(status) &&
           (status.permissions() & std::filesystem::perms::others_all) != std::filesystem::perms::none;
}

std::string read_secret(const std::string& path) {
    if (is_open_to_all(path)) {
        throw Error(ErrorCode::invalid_file,
                    fmt::format("{0}: holds a secret, but every user of this machine may open it; run: chmod 600 {0}",
                                printable(path)));
    }
    const std::string text = read_file(path, 1U << 16U);
    constexpr std::string_view space = " \t\r\n";
    const std::size_t first = text.find_first_not_of(space);
    if (first == std::string::npos) {
        throw Error(ErrorCode::invalid_file,
                    fmt::format("{}: is empty; check that it is the file you meant", printable(path)));
    }
    return text.substr(first, text.find_last_not_of(space) - first + 1);
}

int try_private_folder(const std::string& path) {
    std::error_code error;
    // With a slash at the end, the parent would be the folder itself.
    const std::filesystem::path folder = (std::filesystem::absolute(path, error) / "").lexically_normal().parent_path();
    std::filesystem::create_directories(folder.parent_path(), error);
    const int cause = error ? error.value() : ::mkdir(folder.c_str(), 0700) == 0 ? 0 : errno;
    return std::filesystem::is_directory(folder, error) ? 0 : cause;
}

void make_private_folder(const std::string& path) {
    if (const int cause = try_private_folder(path); cause != 0) {
        throw Error(ErrorCode::io, fmt::format("{}: cannot make this folder: {}; check the path and its permissions",
                                               printable(path), std::generic_category().message(cause)));
    }
}

std::string state_folder() {
    if (const char* state = std::getenv("XDG_STATE_HOME"); state != nullptr && *state == '/') {
        return std::filesystem::path(state) / "blindfit";
    }
    if (const char* home = std::getenv("HOME"); home != nullptr && *home == '/') {
        return std::filesystem::path(home) / ".local/state/blindfit";
    }
    throw Error(ErrorCode::io, "there is no folder to keep state in; set XDG_STATE_HOME or HOME");
}

namespace {

std::mutex dumps_mutex;
int dump_forbidders = 0;
bool was_dumpable = false;

}  // namespace

NoCoreDump::NoCoreDump() {
    const std::lock_guard lock(dumps_mutex);
    if (dump_forbidders++ == 0) {
        was_dumpable = ::prctl(PR_GET_DUMPABLE) == 1;
        ::prctl(PR_SET_DUMPABLE, 0);
    }
}

NoCoreDump::~NoCoreDump() {
    const std::lock_guard lock(dumps_mutex);
    if (--dump_forbidders == 0 && was_dumpable) {
        ::prctl(PR_SET_DUMPABLE, 1);  // The process may be a caller's, who only lent it to the library.
    }
}

}  // namespace blindfit
