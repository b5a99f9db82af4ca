#include "model/pnml/pnml_values.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "core/text.hpp"

namespace blindfit::model::pnml {
namespace {

/// A keyword in lower case, without white space.
std::string keyword(std::string_view text) {
    std::string word = ascii_lower(normalise_label(text));
    std::erase(word, ' ');
    return word;
}

std::optional<std::uint64_t> whole_number(std::string_view text) {
    if (text.ends_with(".0")) {
        text.remove_suffix(2);
    }
    std::uint64_t number = UINT64_MAX;  // Stays so if the digits overflow.
    if (text.empty() || std::from_chars(text.begin(), text.end(), number).ptr != text.end()) {
        return std::nullopt;
    }
    return number;
}

std::vector<std::string> split_at_commas(std::string_view text) {
    std::vector<std::string> fields;
    for (std::size_t at = 0; at <= text.size();) {
        const std::size_t end = std::min(text.find(',', at), text.size());
        fields.push_back(normalise_label(text.substr(at, end - at)));
        at = end + 1;
    }
    return fields;
}

bool is_interval(const std::string& inscription) {
    return inscription.starts_with('[') || inscription.starts_with('(');
}

[[noreturn]] void fail_not_plain(const XmlFile& file, Element where, const std::string& finding) {
    file.fail(where, fmt::format("{}, so this is not a plain place/transition net; model it with ordinary places, "
                                 "transitions and arcs",
                                 finding));
}

void require_uncoloured(const XmlFile& file, Element element, const std::string& owner) {
    for (const char* name : {"hlinitialMarking", "hlinscription"}) {
        if (child(element, name)) {
            fail_not_plain(file, element, fmt::format("{} has the high-level annotation {}", owner, name));
        }
    }
}

}  // namespace

std::string value_of(Element element) {
    for (const char* name : {"text", "value"}) {
        if (const Element holder = child(element, name)) {
            return text_of(holder);
        }
    }
    const std::string value = attribute(element, "value");
    return value.empty() ? text_of(element) : value;
}

std::string property(Element node, const char* name) {
    const std::string value = value_of(child(node, name));
    return normalise_label(value).empty() ? attribute(node, name) : value;
}

bool is_marked_silent(Element transition) {
    for (const Element tool : children(transition, "toolspecific")) {
        if (attribute(tool, "activity") == "$invisible$") {
            return true;
        }
        for (const Element entry : children(tool, "property")) {
            if (attribute(entry, "key") == "invisible" && is_true(value_of(entry))) {
                return true;
            }
        }
    }
    return is_true(property(transition, "invisible"));
}

bool has_guard(Element transition) {
    const std::string guard = keyword(property(transition, "guard"));
    return (!guard.empty() && guard != "true") || child(transition, "condition");
}

void require_plain_node(const XmlFile& file, Element node) {
    require_uncoloured(file, node, describe(node));
    for (const std::string& capacity : {property(node, "capacity"), property(node, "bound")}) {
        if (!keyword(capacity).empty() && whole_number(keyword(capacity)) != 0U) {
            fail_not_plain(file, node, fmt::format("{} has the capacity {}", describe(node), quote(capacity)));
        }
    }
    // Yasper's XOR nodes are saved as transitions, but take one input and give one output.
    if (keyword(property(node, "type")) == "xor") {
        fail_not_plain(file, node, describe(node) + " is an XOR node");
    }
    if (child(child(node, "type"), "structure")) {
        fail_not_plain(file, node, describe(node) + " has a high-level type");
    }
}

void require_plain_arc(const XmlFile& file, Element arc) {
    require_uncoloured(file, arc, describe_arc(arc));
    const std::string_view tag = local_name(arc);
    const bool plain_tag = tag == "arc" || tag == "inputArc" || tag == "outputArc";
    for (const std::string& kind : {std::string(plain_tag ? "" : tag), property(arc, "arctype"),
                                    property(arc, "arcType"), value_of(child(arc, "type")), attribute(arc, "type")}) {
        const std::string word = keyword(kind);
        if (!word.empty() && word != "normal" && word != "timed") {
            const bool inhibits = word.find("inhibitor") != std::string::npos && word != "inhibitor";
            fail_not_plain(file, arc,
                           fmt::format("{} is of the kind {}{}", describe_arc(arc), quote(normalise_label(kind)),
                                       inhibits ? " (an inhibitor arc)" : ""));
        }
    }
    const std::string inscription = keyword(property(arc, "inscription"));
    if (is_interval(inscription) && inscription != "[0,inf)") {
        fail_not_plain(file, arc, fmt::format("{} has the time interval {}", describe_arc(arc), quote(inscription)));
    }
}

std::string describe_arc(Element arc) {
    const std::string id = attribute(arc, "id");
    return fmt::format("arc {}from {} to {}", id.empty() ? "" : quote(id) + " ", quote(attribute(arc, "source")),
                       quote(attribute(arc, "target")));
}

int Counts::tokens(Element where, const std::string& owner, std::string_view text) {
    std::vector<std::string> fields = split_at_commas(text);
    if (fields.size() == 1) {
        fields = {"", fields[0].empty() ? "0" : fields[0]};
    }
    std::uint64_t total = 0;
    for (std::size_t i = 0; i < fields.size(); i += 2) {
        const std::string& colour = fields[i];
        const std::optional<std::uint64_t> count = i + 1 < fields.size() ? whole_number(fields[i + 1]) : std::nullopt;
        // "1,5" is a fraction, not five tokens of the colour 1.
        if (!count || (!colour.empty() && colour.find_first_not_of("+-.0123456789") == std::string::npos)) {
            file_.fail(where, fmt::format("{} has {} where a whole number of tokens belongs; correct it", owner,
                                          quote(normalise_label(text))));
        }
        if (*count > max_tokens - total) {
            file_.fail(where,
                       fmt::format("{} has {} tokens, but the limit is {}; scale the numbers down", owner,
                                   quote(normalise_label(text)), max_tokens),
                       ErrorCode::limit_exceeded);
        }
        total += *count;
        if (*count > 0 && !colour.empty()) {
            if (!colour_.empty() && colour != colour_) {
                fail_not_plain(file_, where, fmt::format("{} has tokens of a second colour, {}", owner, quote(colour)));
            }
            colour_ = colour;
        }
    }
    return static_cast<int>(total);
}

int Counts::weight(Element arc) {
    const std::string inscription = normalise_label(property(arc, "inscription"));
    const std::string stated = normalise_label(property(arc, "weight"));
    const std::string owner = describe_arc(arc);
    int weight = 1;
    for (const std::string& text : {is_interval(inscription) ? "" : inscription, stated}) {
        const int count = text.empty() ? 1 : tokens(arc, owner, text);
        if (count == 0) {
            file_.fail(arc, fmt::format("{} has the weight 0; remove the arc or give it a weight", owner));
        }
        // TAPAAL leaves the inscription at 1 whatever the weight, so only two other numbers conflict.
        if (count != 1 && weight != 1 && count != weight) {
            file_.fail(arc, fmt::format("{} has two weights, {} and {}; remove one", owner, weight, count));
        }
        weight = std::max(weight, count);
    }
    return weight;
}

}  // namespace blindfit::model::pnml
