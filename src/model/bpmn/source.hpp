#pragma once

#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "model/bpmn/diagram.hpp"

namespace blindfit::model::bpmn {

/// Absent for an element that is no task, event or gateway.
[[nodiscard]] std::optional<Kind> kind_of(Element element);

/// What a key stands for, as it is written or else without its namespace prefix.
template <typename Value>
[[nodiscard]] std::optional<Value> look_up(const std::map<std::string, Value>& index, const std::string& key) {
    const auto found = index.find(index.contains(key) ? key : without_prefix(key));
    return found == index.end() ? std::nullopt : std::optional(found->second);
}

/// A BPMN file that is being read: where its elements are, and what is wrong with them so far.
class Source {
public:
    Source(const XmlFile& file, bool visible_events);

    [[nodiscard]] Element root() const { return file_.root(); }
    [[nodiscard]] bool visible_events() const { return visible_events_; }

    /// The first element with this id, which may have a namespace prefix. Absent if there is none.
    [[nodiscard]] Element find(const std::string& reference) const;

    /// The nodes and flows of a process or subprocess. Some tools write a flow or a boundary event at another level
    /// than the nodes that it is tied to; it is listed with those.
    [[nodiscard]] const std::vector<Element>& members(Element scope) const;

    /// The id at the "source" or "target" end of a sequence flow. Empty if that end is loose.
    [[nodiscard]] std::string end_of(Element flow, const std::string& side) const;

    /// Whether a process or subprocess has something inside it that a log can show.
    [[nodiscard]] bool has_content(Element scope) const;

    /// Whether its inside takes the place of a subprocess or call. Tools fill one that is meant as an activity with a
    /// bare start and end, so those do not count.
    [[nodiscard]] bool has_body(Element scope) const;

    /// The process with a body that a call activity calls. Absent if it is not in this file.
    [[nodiscard]] Element called_by(Element activity) const;
    /// The only process whose name a call activity gives in place of an id, unless the call is part of it.
    [[nodiscard]] Element called_by_name(Element activity) const;

    /// The nodes of a process or subprocess, and those of its subprocesses.
    [[nodiscard]] std::vector<Element> nodes_within(Element scope) const;

    /// Keeps a problem for `refuse_if_faulty`. The text follows the element's kind and id.
    void complain(Element where, const std::string& problem);
    /// Throws Error (invalid_model) with all the problems, if there are any.
    void refuse_if_faulty();
    /// Throws Error (limit_exceeded) at once.
    [[noreturn]] void refuse_size(Element where, const std::string& problem) const;

private:
    void index(Element scope, std::vector<Element>& found);
    [[nodiscard]] Element home_of(Element element) const;

    const XmlFile& file_;
    bool visible_events_;
    std::map<std::string, Element> by_id_;
    std::map<std::string, Element> processes_by_name_;  ///< Absent where several have the name.
    std::map<std::pair<Element, std::string>, Element> by_scope_and_id_;
    std::map<std::pair<std::string, std::string>, std::string> listed_ends_;  ///< By a flow's id and its side.
    std::map<Element, std::vector<Element>> members_;
    std::vector<std::pair<Element, std::string>> problems_;
};

/// An event's definition with this name, inside it or at the top of the file. Absent if it has none.
[[nodiscard]] Element definition_of(const Source& source, Element event, std::string_view name);

}  // namespace blindfit::model::bpmn
