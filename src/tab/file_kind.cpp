#include "tab/file_kind.hpp"

#include <fmt/format.h>

#include "input/encoding.hpp"
#include "input/scan.hpp"
#include "input/zip.hpp"
#include "log/formats.hpp"
#include "log/labels/activity_map.hpp"
#include "log/limits.hpp"
#include "rpc/common/invitation.hpp"
#include "saved_result/saved_result.hpp"

namespace blindfit::tab {
namespace {

std::optional<std::string> kind_of_text(std::string_view text) {
    const auto holds = [&](std::string_view words) { return text.find(words) != std::string_view::npos; };
    if (text.starts_with('{')) {
        if (holds(fmt::format("\"{}\"", rpc::invitation_kind))) {
            return "invitation";
        }
        return holds(fmt::format("\"{}\"", result_kind)) ? std::optional<std::string>("result") : std::nullopt;
    }
    if (text.starts_with('<')) {
        const std::string root = root_element_name(text);
        if (root == "pnml" || root == "definitions" || root == "ptml") {
            return "model";
        }
        if (root == "html" && holds("<title>Conformance of ")) {
            return "report";
        }
        return root == "log" ? std::optional<std::string>("log") : std::nullopt;
    }
    if (has_map_header(text)) {
        return "map";
    }
    return has_log_header(text, {}) ? std::optional<std::string>("log") : std::nullopt;
}

}  // namespace

std::optional<std::string> kind_of_file(std::string_view start) {
    if (is_zip(start) || start.starts_with("\x1f\x8b")) {
        return "log";  // The page takes nothing else that is packed.
    }
    try {
        const auto input = open_memory(start, {});
        return kind_of_text(trimmed(TextFile(*input, input->origin()).read_whole(log_limits::text_bytes)));
    } catch (const Error&) {
        return kind_of_text(trimmed(start));  // They may end within a character.
    }
}

}  // namespace blindfit::tab
