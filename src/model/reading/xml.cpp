#include "model/reading/xml.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "core/text.hpp"
#include "input/xml_stream.hpp"

namespace blindfit::model {

XmlFile::XmlFile(TextFile& file) : origin_(file.origin()) {
    const std::string content = join_pieces(file.bytes(), origin_, max_model_bytes);
    if (static_cast<std::size_t>(std::ranges::count(content, '<')) > max_model_tags) {
        origin_.refuse(
            1, fmt::format("more than {} XML tags, the limit for a model; simplify or split it", max_model_tags),
            ErrorCode::limit_exceeded);
    }
    Element current = document_;
    std::string text;
    const auto end_text = [&] {
        if (!text.empty()) {
            current.append_child(pugi::node_pcdata).set_value(std::exchange(text, {}).c_str());
        }
    };
    const auto open = [&](const XmlTag& tag) {
        end_text();
        current = current.append_child(tag.full_name);
        places_.emplace(current, Place{places_.size(), tag.line()});
        for (const char** pair = tag.full_attributes; *pair != nullptr; pair += 2) {
            current.append_attribute(pair[0]).set_value(pair[1]);
        }
    };
    const auto close = [&](std::size_t) {
        end_text();
        current = current.parent();
    };
    MemorySource bytes(content);
    stream_xml(bytes, origin_, file.encoding(), {open, close, [&](std::string_view piece) { text += piece; }});
}

void XmlFile::fail(Element where, const Message& problem, ErrorCode code) const {
    origin_.refuse(line_of(where), problem, code);
}

XmlFile::Place XmlFile::place_of(Element element) const {
    const auto found = places_.find(element);
    return found == places_.end() ? Place() : found->second;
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
