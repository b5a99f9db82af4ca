#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "input/source.hpp"

namespace blindfit {

/// A start tag, which lasts until the handler returns. Names come without their prefixes, unless they are
/// called full.
struct XmlTag {
    const char* full_name;
    const char** full_attributes;              ///< Names and values in turn, and then null.
    std::size_t depth;                         ///< The root's is 1.
    const std::function<std::size_t()>& line;  ///< Counted only when asked for.
    std::string_view name = local_name(full_name);

    /// Calls `visit(name, value)` for each attribute.
    template <typename Visitor>
    void visit_attributes(const Visitor& visit) const {
        for (const char** pair = full_attributes; *pair != nullptr; pair += 2) {
            visit(local_name(pair[0]), std::string_view(pair[1]));
        }
    }

    /// Empty if it is absent.
    [[nodiscard]] std::string_view attribute(std::string_view wanted) const {
        std::string_view found;
        visit_attributes([&](std::string_view key, std::string_view value) { found = key == wanted ? value : found; });
        return found;
    }

    /// The declaration of a prefix keeps its "xmlns:", so that it is not taken for an attribute of that name.
    static std::string_view local_name(const char* full) {
        const char* start = full;
        const char* end = full;
        for (; *end != '\0'; ++end) {
            start = *end == ':' && std::string_view(full, end) != "xmlns" ? end + 1 : start;
        }
        return {start, end};
    }
};

/// All but the first may be left out.
struct XmlHandlers {
    std::function<void(const XmlTag&)> open;
    std::function<void(std::size_t depth)> close{};
    std::function<void(std::string_view piece)> text{};  ///< What stands between tags.
    std::function<bool()> has_enough{};  ///< Asked now and then. If so, the rest of the document is left unread.
};

/// Streams the elements of a document through expat, which decodes it: by `encoding` if there is one, and else by its
/// declaration. No DTD is loaded and none may be declared. Throws Error (invalid_log or invalid_model, invalid_usage,
/// limit_exceeded) unless the document is well-formed as far as it is read.
void stream_xml(Source& bytes, const Origin& origin, const std::optional<std::string>& encoding,
                const XmlHandlers& handlers);

}  // namespace blindfit
