#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "input/source.hpp"

namespace blindfit {

/// What XES needs of a start tag. The views last until the handler returns.
struct XmlTag {
    std::string_view name;   ///< Without its prefix.
    std::string_view key;    ///< The attribute "key"; of a classifier, "name".
    std::string_view value;  ///< The attribute "value"; of a classifier, "keys".
    std::size_t line = 0;
};

class XmlHandler {
public:
    virtual ~XmlHandler() = default;
    virtual void open(const XmlTag& tag) = 0;
    virtual void close() = 0;
};

/// Streams the elements of a UTF-8 document. No DTD is loaded and none may be declared.
/// Throws Error (invalid_log, limit_exceeded) unless the document is well-formed to its end.
void stream_xml(PeekedSource& text, const std::string& name, XmlHandler& handler);

}  // namespace blindfit
