#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "engine/bfv/common/beat.hpp"
#include "engine/bfv/common/stock.hpp"
#include "engine/bfv/model_owner/sanitiser.hpp"
#include "ring/products.hpp"

namespace blindfit::bfv {

using Uploads = std::vector<std::shared_ptr<ring::Operand>>;

/// What the model owner's side of a batch does for any program: it reads requests, and makes covers under their key.
class Reception {
public:
    explicit Reception(std::uint64_t downloads) : downloads_(downloads) {}

    /// Throws Error (invalid_message), and may then be given another request for the same beat.
    [[nodiscard]] Uploads read(ByteView request, const Beat& beat);

    /// These need the first request.
    [[nodiscard]] std::shared_ptr<Cover> take_cover() { return covers_->take(); }
    [[nodiscard]] Crew& crew() { return covers_->crew(); }

private:
    std::uint64_t downloads_;
    Pool<ring::Operand> uploads_;
    std::optional<Sanitiser> sanitiser_;
    std::optional<Stock<Cover>> covers_;  ///< Its threads use the sanitiser.
};

}  // namespace blindfit::bfv
