#pragma once

#include <memory>
#include <string_view>

#include "input/source.hpp"

namespace blindfit {

[[nodiscard]] inline bool is_gzip(std::string_view start) {
    return start.starts_with("\x1f\x8b");
}

/// Unpacks every member of a gzip stream. The result refuses data that is cut short, is damaged or expands beyond the
/// limits. Both arguments must outlive it.
[[nodiscard]] std::unique_ptr<Source> gunzip(Source& packed, const Origin& origin);

}  // namespace blindfit
