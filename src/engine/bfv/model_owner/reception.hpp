#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "engine/bfv/common/layout.hpp"
#include "engine/bfv/common/stock.hpp"
#include "engine/bfv/model_owner/sanitiser.hpp"
#include "ring/products.hpp"

namespace blindfit::bfv {

/// What the model owner's side of a batch does for any program: it reads requests, and makes covers under their key.
class Reception {
public:
    explicit Reception(std::uint64_t downloads) : downloads_(downloads) {}

    /// The uploads of a request of so many items. Throws Error (invalid_message), and may then be given another.
    [[nodiscard]] std::vector<std::shared_ptr<ring::Operand>> read(ByteView request, std::uint32_t number,
                                                                   std::size_t bytes, const Layout& layout,
                                                                   std::size_t items);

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
