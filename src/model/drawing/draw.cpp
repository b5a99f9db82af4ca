#include "model/drawing/draw.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "core/text.hpp"

// Graphviz gives meaning to backslashes and entities in a label, differently in each version and attribute. So it
// never sees users' text: it lays out stand-ins of about the same width, and the text goes into the finished SVG.
namespace blindfit {
namespace {

constexpr std::size_t line_width = 18;
constexpr std::size_t max_lines = 6;

bool is_continuation(char byte) {
    return (byte & 0xc0) == 0x80;
}

/// Text for an SVG element, which reads the same as XML and as HTML.
std::string escape(std::string_view text) {
    std::string result;
    for (std::size_t at = 0; at < text.size(); ++at) {
        if (text.substr(at, 3) == "\uffff" || text.substr(at, 3) == "\ufffe") {  // XML forbids these two.
            result += "\ufffd";
            at += 2;
        } else if (std::string_view("&<>\"'").find(text[at]) != std::string_view::npos) {
            result += fmt::format("&#{};", static_cast<int>(text[at]));
        } else {
            result += text[at];
        }
    }
    return result;
}

/// Breaks a label into short lines, at spaces where it can.
std::vector<std::string> wrap(std::string_view text) {
    std::vector<std::string> lines;
    while (!text.empty() && lines.size() < max_lines) {
        std::size_t end = text.size();
        if (end > line_width) {
            end = text.rfind(' ', line_width);
            end = std::min({end == std::string_view::npos ? text.find(' ') : end, text.size(), 2 * line_width});
        }
        while (end < text.size() && is_continuation(text[end])) {
            ++end;
        }
        lines.emplace_back(text.substr(0, end));
        text.remove_prefix(end < text.size() && text[end] == ' ' ? end + 1 : end);
    }
    if (!text.empty()) {
        lines.back() += "…";
    }
    return lines;
}

class Drawing {
public:
    void add_place(std::size_t index, const Place& place, std::int64_t missing, std::int64_t remaining) {
        std::vector<std::string> lines;
        std::string hint = "place " + place.id;
        const auto show = [&](std::int64_t count, const std::string& line, std::string_view meaning) {
            if (count != 0) {
                lines.push_back(line);
                hint += fmt::format(", {} {}", count, meaning);
            }
        };
        show(place.initial_tokens, place.initial_tokens == 1 ? "●" : fmt::format("●{}", place.initial_tokens),
             "initial");
        show(place.final_tokens > 1 ? place.final_tokens : 0, fmt::format("■{}", place.final_tokens), "final");
        show(missing, fmt::format("−{}", missing), "missing");
        show(remaining, fmt::format("+{}", remaining), "remaining");
        const char* fill = missing > 0 ? "#fbd5d0" : remaining > 0 ? "#fdeeba" : "white";
        graph_ += fmt::format(
            "p{} [shape={}, width=0.3, margin=0.01, fontsize=9, fillcolor=\"{}\", label=\"{}\", xlabel=\"{}\"];\n",
            index, place.final_tokens > 0 ? "doublecircle" : "circle", fill, fmt::join(lines, "\\n"),
            label_for(place.id));
        set_title('p', index, hint);
    }

    void add_transition(std::size_t index, const Transition& transition) {
        if (transition.label) {
            graph_ += fmt::format("t{} [fillcolor=\"#e8f0fb\", label=\"{}\"];\n", index, label_for(*transition.label));
        } else {
            graph_ += fmt::format("t{} [fillcolor=\"#333333\", width=0.12, height=0.35, label=\"\"];\n", index);
        }
        set_title('t', index, transition.label.value_or("silent transition " + transition.id));
        for (const Arc& arc : transition.inputs) {
            graph_ += fmt::format("p{} -> t{}{};\n", index_of(arc.place), index, weight_label(arc));
        }
        for (const Arc& arc : transition.outputs) {
            graph_ += fmt::format("t{} -> p{}{};\n", index, index_of(arc.place), weight_label(arc));
        }
    }

    [[nodiscard]] std::string render(std::chrono::milliseconds time_limit) const {
        const std::string svg = model::run_dot(graph_ + "}\n", time_limit);
        std::string result;
        // One pass, so that text which was put in is never taken for a stand-in.
        for (std::size_t at = 0; at < svg.size();) {
            const bool title = svg.compare(at, 7, "<title>") == 0;
            const std::size_t end = std::min(title ? svg.find('>', at + 7) : svg.find_first_of("<>", at), svg.size());
            const std::size_t size = std::max<std::size_t>(end - at + (title ? 1 : 0), 1);
            const std::string piece = svg.substr(at, size);
            const auto found = texts_.find(piece);
            // The other titles would show Graphviz's names for the arcs.
            result += found != texts_.end() ? found->second : title ? "" : piece;
            at += size;
        }
        return result;
    }

private:
    static std::string weight_label(const Arc& arc) {
        return arc.weight == 1 ? "" : fmt::format(" [label=\"{}\"]", arc.weight);
    }

    void set_title(char kind, std::size_t index, std::string_view hint) {
        texts_[fmt::format("<title>{}{}</title>", kind, index)] = "<title>" + escape(printable(hint)) + "</title>";
    }

    std::string label_for(std::string_view text) {
        std::vector<std::string> lines = wrap(printable(text));
        std::ranges::transform(lines, lines.begin(), [this](const std::string& line) { return stand_in(line); });
        return fmt::to_string(fmt::join(lines, "\\n"));
    }

    /// A line with its letters kept, all else replaced by letters as wide, and a number if that is taken.
    std::string stand_in(const std::string& line) {
        std::string key;
        for (const char byte : line) {
            const auto code = static_cast<unsigned char>(byte);
            const bool letter = (code >= 'a' && code <= 'z') || (code >= 'A' && code <= 'Z');
            if (!is_continuation(byte)) {
                key += letter ? byte : code == ' ' ? 't' : code >= 0xe0 ? 'W' : 'n';
            }
        }
        const std::string text = escape(line);
        key += '.';
        for (std::size_t serial = 0; texts_.contains(key) && texts_[key] != text; ++serial) {
            key.replace(key.find('.') + 1, std::string::npos, std::to_string(serial));
        }
        texts_[key] = text;
        return key;
    }

    std::string graph_ =
        "digraph net {\n"
        "graph [id=\"petri-net\", rankdir=LR, nodesep=0.35, ranksep=0.25, bgcolor=white, pad=0.15];\n"
        "node [shape=box, style=filled, color=\"#333333\", fontname=Helvetica, fontsize=11, width=0.4, height=0.3, "
        "margin=\"0.08,0.05\"];\n"
        "edge [color=\"#666666\", arrowsize=0.6, fontname=Helvetica, fontsize=10];\n";
    std::map<std::string, std::string> texts_;  ///< What replaces each stand-in and title.
};

}  // namespace

std::string draw_svg(const PetriNet& net, const PlaceFigures* figures, std::chrono::milliseconds time_limit) {
    Drawing drawing;
    for (std::size_t i = 0; i < net.places.size(); ++i) {
        drawing.add_place(i, net.places[i], figures != nullptr ? figures->missing.at(i) : 0,
                          figures != nullptr ? figures->remaining.at(i) : 0);
    }
    for (std::size_t i = 0; i < net.transitions.size(); ++i) {
        drawing.add_transition(i, net.transitions[i]);
    }
    return drawing.render(time_limit);
}

}  // namespace blindfit
