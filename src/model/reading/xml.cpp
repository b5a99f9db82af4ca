#include "model/reading/xml.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "core/text.hpp"
#include "input/scan.hpp"

namespace blindfit::model {
namespace {

/// `name` is what stands between '&' and ';'.
bool is_known_reference(std::string_view name) {
    if (!name.starts_with('#')) {
        return name == "amp" || name == "lt" || name == "gt" || name == "quot" || name == "apos";
    }
    const bool hexadecimal = name.starts_with("#x");
    name.remove_prefix(hexadecimal ? 2 : 1);
    std::uint32_t code = 0;
    const auto [end, error] = std::from_chars(name.begin(), name.end(), code, hexadecimal ? 16 : 10);
    return error == std::errc() && end == name.end() && code > 0 && code <= 0x10ffff &&
           (code < 0xd800 || code > 0xdfff);
}

/// Calls `visit(node, depth)` on every node, without recursion.
template <typename Visit>
void walk(pugi::xml_document& document, const Visit& visit) {
    struct Walker : pugi::xml_tree_walker {
        explicit Walker(const Visit& action) : action_(action) {}
        bool for_each(pugi::xml_node& node) override {
            action_(node, static_cast<std::size_t>(depth()) + 1);
            return true;
        }
        const Visit& action_;
    } walker(visit);
    document.traverse(walker);
}

}  // namespace

XmlFile::XmlFile(std::string_view text, std::string name) : text_(text), name_(std::move(name)) {
    if (static_cast<std::size_t>(std::ranges::count(text, '<')) > max_model_tags) {
        fail_at(0, fmt::format("more than {} XML tags, the limit for a model; simplify or split it", max_model_tags),
                ErrorCode::limit_exceeded);
    }
    const auto parse = [&](unsigned flags) {
        const pugi::xml_parse_result result =
            document_.load_buffer(text.data(), text.size(), flags, pugi::encoding_utf8);
        if (!result) {
            const bool at_end = text.find('>', result.offset + 1) == std::string_view::npos;
            fail_at(result.offset,
                    fmt::format("the XML is {} ({}); export or download the model again",
                                at_end ? "cut off or not well-formed" : "not well-formed",
                                ascii_lower(result.description())),
                    ErrorCode::invalid_model);
        }
    };
    // pugixml lets unknown entities, repeated attributes and second roots pass, so a first pass looks for them.
    parse((pugi::parse_default | pugi::parse_fragment) & ~pugi::parse_escapes);
    walk(document_, [this](Element node, std::size_t depth) { check(node, depth); });
    parse(pugi::parse_default | pugi::parse_ws_pcdata);
}

void XmlFile::check(Element node, std::size_t depth) const {
    if (depth > max_model_nesting && node.type() == pugi::node_element) {
        fail(node,
             fmt::format("elements are nested more than {} deep, the limit; flatten the model", max_model_nesting),
             ErrorCode::limit_exceeded);
    }
    if (depth == 1 && node != root()) {
        fail(node, "there is content outside the root element; keep one XML document to a file");
    }
    if (node.type() == pugi::node_pcdata) {
        check_references(node, node.value());
    }
    std::vector<std::string_view> names;
    for (const pugi::xml_attribute entry : node.attributes()) {
        check_references(node, entry.value());
        names.emplace_back(entry.name());
    }
    std::ranges::sort(names);
    if (const auto twice = std::ranges::adjacent_find(names); twice != names.end()) {
        fail(node, fmt::format("the attribute {} is given twice; remove one", quote(*twice)));
    }
}

void XmlFile::check_references(Element node, std::string_view raw) const {
    for (std::size_t at = raw.find('&'); at != std::string_view::npos; at = raw.find('&', at + 1)) {
        const std::size_t end = raw.find(';', at);
        if (end == std::string_view::npos || !is_known_reference(raw.substr(at + 1, end - at - 1))) {
            fail(node, fmt::format("{} is no character reference, and entities are never expanded; write the "
                                   "character itself, or &amp; for '&'",
                                   quote(raw.substr(at, std::min<std::size_t>(end - at, 20) + 1))));
        }
    }
}

void XmlFile::fail(Element where, const Message& problem, ErrorCode code) const {
    fail_at(where.offset_debug(), problem, code);
}

void XmlFile::fail_at(std::ptrdiff_t offset, const Message& problem, ErrorCode code) const {
    const std::size_t line = line_at(text_, static_cast<std::size_t>(std::max<std::ptrdiff_t>(offset, 0)));
    Origin{name_, FileKind::model}.refuse(line, problem, code);
}

std::size_t XmlFile::line_of(Element element) const {
    return line_at(text_, static_cast<std::size_t>(std::max<std::ptrdiff_t>(element.offset_debug(), 0)));
}

std::string XmlFile::id_of(Element element) const {
    std::string id = attribute(element, "id");
    if (id.empty()) {
        fail(element, fmt::format("this {} has no id; give it one", printable(local_name(element))));
    }
    return id;
}

std::string_view local_name(Element element) {
    const std::string_view name = element.name();
    return name.substr(name.find(':') + 1);
}

std::vector<Element> children(Element parent) {
    std::vector<Element> found;
    for (const Element node : parent.children()) {
        if (node.type() == pugi::node_element) {
            found.push_back(node);
        }
    }
    return found;
}

std::vector<Element> children(Element parent, std::string_view name) {
    std::vector<Element> found = children(parent);
    std::erase_if(found, [&](Element node) { return local_name(node) != name; });
    return found;
}

Element child(Element parent, std::string_view name) {
    return parent.find_child([&](Element node) { return local_name(node) == name; });
}

std::string attribute(Element element, const char* name) {
    if (const pugi::xml_attribute plain = element.attribute(name)) {
        return plain.value();
    }
    const std::string_view tag = element.name();
    return element.attribute((std::string(tag.substr(0, tag.find(':') + 1)) + name).c_str()).value();
}

std::string without_prefix(std::string_view name) {
    return std::string(name.substr(name.find(':') + 1));
}

std::string text_of(Element element) {
    std::string text;
    for (const Element node : element.children()) {
        text += node.value();
    }
    return text;
}

bool is_true(std::string_view text) {
    const std::string word = ascii_lower(normalise_label(text));
    return word == "true" || word == "1";
}

std::string describe(Element element) {
    return fmt::format("{} {}", printable(local_name(element)), quote(attribute(element, "id")));
}

}  // namespace blindfit::model
