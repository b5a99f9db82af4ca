#pragma once

#include <map>
#include <pugixml.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "input/encoding.hpp"
#include "model/reading/draft.hpp"

namespace blindfit::model {

using Element = pugi::xml_node;

/// A well-formed XML document within the limits. No DTD, schema or other resource is ever loaded.
class XmlFile {
public:
    /// Expat parses, and pugixml holds the tree. Throws Error (invalid_model, limit_exceeded).
    explicit XmlFile(TextFile& file);

    [[nodiscard]] Element root() const { return document_.document_element(); }

    /// Throws an Error that starts with the file's name and the element's line.
    [[noreturn]] void fail(Element where, const Message& problem, ErrorCode code = ErrorCode::invalid_model) const;

    [[nodiscard]] std::size_t line_of(Element element) const { return place_of(element).line; }

    /// How many elements start before this one.
    [[nodiscard]] std::size_t position_of(Element element) const { return place_of(element).position; }

    /// The element's id, which it must have.
    [[nodiscard]] std::string id_of(Element element) const;

private:
    struct Place {
        std::size_t position = 0;
        std::size_t line = 1;
    };

    [[nodiscard]] Place place_of(Element element) const;

    Origin origin_;
    pugi::xml_document document_;
    std::map<Element, Place> places_;
};

/// A name or id without its namespace prefix, if it has one.
[[nodiscard]] std::string without_prefix(std::string_view name);

// Elements are matched by their whole local name, whatever the prefix. All of these accept an absent element.

[[nodiscard]] std::string_view local_name(Element element);
[[nodiscard]] std::vector<Element> children(Element parent);
[[nodiscard]] std::vector<Element> children(Element parent, std::string_view name);
[[nodiscard]] Element child(Element parent, std::string_view name);

/// An attribute without a prefix, or with that of its element. Empty if absent.
[[nodiscard]] std::string attribute(Element element, const char* name);

/// The text directly inside an element, with CDATA sections and the pieces around comments joined.
[[nodiscard]] std::string text_of(Element element);

/// Whether a text is XML Schema's true, in any letter case.
[[nodiscard]] bool is_true(std::string_view text);

/// "task 'id'", for messages.
[[nodiscard]] std::string describe(Element element);

}  // namespace blindfit::model
