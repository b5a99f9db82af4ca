#pragma once

#include <initializer_list>
#include <string_view>

namespace blindfit::cli {

/// Throws Error (invalid_usage) if `path` ends like a well-known format that is not among `written`, such as ".svg".
/// `advice` ends the message: it says what the option writes.
void refuse_foreign_ending(std::string_view path, std::initializer_list<std::string_view> written,
                           std::string_view advice);

}  // namespace blindfit::cli
