#pragma once

#include <string>

#include "core/bytes.hpp"
#include "options/spelling.hpp"
#include "saved_result/saved_result.hpp"

namespace blindfit {

/// The JSON that page/script/data.js reads. If the net cannot be drawn, `notes` gains the reason.
[[nodiscard]] std::string page_data(const SavedResult& saved, Notes& notes, Spelling spelling);

[[nodiscard]] std::string base64(ByteView bytes);

}  // namespace blindfit
