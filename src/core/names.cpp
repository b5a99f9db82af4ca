#include "core/names.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>

#include "blindfit/error.hpp"
#include "core/text.hpp"

namespace blindfit {

std::size_t Choices::position_of(std::string_view name) const {
    const auto found = std::ranges::find(names, name);
    if (found == names.end()) {
        throw Error(ErrorCode::invalid_usage,
                    fmt::format("unknown {} {}; choose one of: {}", what, quote(name), fmt::join(names, ", ")));
    }
    return static_cast<std::size_t>(found - names.begin());
}

Choices choices_of(Lifecycle) {
    return {"lifecycle", {"complete", "all", "label"}};
}

Choices choices_of(Counting) {
    return {"counting", {"standard", "paper"}};
}

Choices choices_of(Disclosure) {
    return {"disclosure", {"verdict", "counters", "events", "markings"}};
}

Choices choices_of(Method) {
    return {"method", {"replay", "alignments", "track"}};
}

Choices choices_of(EngineKind) {
    return {"engine", {"clear", "bfv", "tfhe"}};
}

bool is_name(std::string_view text) {
    const auto allowed = [](unsigned char c) {
        return c < 0x80 && (std::isalnum(c) != 0 || c == '.' || c == '-' || c == '_');
    };
    return !text.empty() && text.size() <= 64 && std::all_of(text.begin(), text.end(), allowed);
}

void require_name(std::string_view text, std::string_view role) {
    if (!is_name(text)) {
        throw Error(ErrorCode::invalid_usage,
                    fmt::format("{} cannot name a {}; use 1 to 64 letters, digits, dots, hyphens and underscores",
                                quote(text), role));
    }
}

}  // namespace blindfit
