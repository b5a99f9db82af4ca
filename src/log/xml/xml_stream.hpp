#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "input/source.hpp"

namespace blindfit {

class XmlPosition {
public:
    virtual ~XmlPosition() = default;
    [[nodiscard]] virtual std::size_t line() const = 0;
};

/// A start tag, which lasts until the handler returns. Names come without their prefixes.
class XmlTag {
public:
    XmlTag(const char* name, const char** attributes, const XmlPosition& position)
        : name_(local_name(name)), attributes_(attributes), position_(position) {}

    [[nodiscard]] std::string_view name() const { return name_; }
    [[nodiscard]] std::size_t line() const { return position_.line(); }

    /// Calls `visit(name, value)` for each attribute.
    template <typename Visitor>
    void visit_attributes(const Visitor& visit) const {
        for (const char** pair = attributes_; *pair != nullptr; pair += 2) {
            visit(local_name(pair[0]), std::string_view(pair[1]));
        }
    }

    /// Empty if it is absent.
    [[nodiscard]] std::string_view attribute(std::string_view wanted) const {
        std::string_view found;
        visit_attributes(
            [&](std::string_view name, std::string_view value) { found = name == wanted ? value : found; });
        return found;
    }

private:
    /// The declaration of a prefix keeps its "xmlns:", so that it is not taken for an attribute of that name.
    static std::string_view local_name(const char* name) {
        const char* start = name;
        const char* end = name;
        for (; *end != '\0'; ++end) {
            start = *end == ':' && std::string_view(name, end) != "xmlns" ? end + 1 : start;
        }
        return {start, end};
    }

    std::string_view name_;
    const char** attributes_;
    const XmlPosition& position_;
};

class XmlHandler {
public:
    virtual ~XmlHandler() = default;
    virtual void open(const XmlTag& tag) = 0;
    virtual void close() = 0;

    /// Asked once. If so, the text between tags comes to text(), in pieces.
    [[nodiscard]] virtual bool wants_text() const { return false; }
    virtual void text(std::string_view /*piece*/) {}

    /// Asked now and then. If so, the rest of the document is left unread.
    [[nodiscard]] virtual bool has_enough() const { return false; }
};

/// Streams the elements of a UTF-8 document. No DTD is loaded and none may be declared.
/// Throws Error (invalid_log, limit_exceeded) unless the document is well-formed as far as it is read.
void stream_xml(PeekedSource& text, const std::string& name, XmlHandler& handler);

}  // namespace blindfit
