#pragma once

#include <string>
#include <string_view>

#include "model/reading/xml.hpp"

// The many places in which PNML tools keep a name, a number or a kind.
namespace blindfit::model::pnml {

/// The text of an element: in its `text` or `value` child, in its `value` attribute, or directly inside it.
[[nodiscard]] std::string value_of(Element element);

/// A property of a node, kept in a child element or in an attribute. Empty if absent.
[[nodiscard]] std::string property(Element node, const char* name);

[[nodiscard]] bool is_marked_silent(Element transition);
[[nodiscard]] bool has_guard(Element transition);

/// Refuses colours, capacities, and kinds of node or arc that a place/transition net does not have.
void require_plain_node(const XmlFile& file, Element node);
void require_plain_arc(const XmlFile& file, Element arc);

/// "arc 'id' from 'source' to 'target'", since the ids of arcs may repeat or be absent.
[[nodiscard]] std::string describe_arc(Element arc);

/// Reads token counts and weights, written "2" or, by PIPE, "Default,2". All must be of one colour.
class Counts {
public:
    explicit Counts(const XmlFile& file) : file_(file) {}

    /// Zero for an empty text. `owner` names the place or arc, for messages.
    [[nodiscard]] int tokens(Element where, const std::string& owner, std::string_view text);
    [[nodiscard]] int weight(Element arc);

private:
    const XmlFile& file_;
    std::string colour_;
};

}  // namespace blindfit::model::pnml
