#include "tab/zeros.hpp"

#include <cstring>

#include "json/writer.hpp"

namespace blindfit::tab {

std::string ZeroSupply::demand() const {
    const auto [needed, room] = side_ != nullptr ? side_->zeros().demand() : std::pair<std::uint64_t, std::uint64_t>();
    return JsonObject().add("needed", needed).add("room", room).finish().text;
}

std::string ZeroSupply::key() const {
    return side_ != nullptr ? std::string(as_text(side_->key().save())) : "";
}

void ZeroSupply::add(std::string_view zero) const {
    if (side_ == nullptr || zero.size() != sizeof(bfv::Upload)) {
        throw Error(ErrorCode::internal, "a Worker has sent what was not asked for");
    }
    side_->zeros().add([&](bfv::Upload& upload) { std::memcpy(&upload, zero.data(), zero.size()); });
}

std::string ZeroMaker::make() const {
    bfv::Upload zero{};
    key_.encrypt_zero(zero);
    std::string bytes(reinterpret_cast<const char*>(&zero), sizeof zero);
    wipe(&zero, sizeof zero);
    return bytes;
}

}  // namespace blindfit::tab
