#include <fmt/format.h>

#include <algorithm>

#include "json/reader.hpp"
#include "model/reading/formats.hpp"

namespace blindfit::model {
namespace {

using Row = std::vector<int>;

Row read_row(const JsonField& row, std::size_t size, int lowest) {
    if (row.size() != size) {
        row.fail(fmt::format("is not a list of {} whole numbers", size));
    }
    return row.list([&](const JsonField& entry) { return static_cast<int>(entry.integer(lowest, max_tokens)); });
}

void read_transitions(const JsonField& labels, Draft& draft) {
    for (std::size_t t = 0, count = labels.names().size(); t < count; ++t) {
        if (!labels.has(std::to_string(t))) {
            draft.fail(
                fmt::format("transition {} has no label; map each number from \"0\" to a text, empty if silent", t));
        }
        draft.net.transitions.push_back({fmt::format("t{}", t), labels[std::to_string(t)].text()});
    }
}

/// For each transition, its inputs, or nothing if the file does not say. The prototype lists only visible ones.
std::vector<Row> read_presets(const JsonField& document, Draft& draft) {
    const std::vector<Transition>& transitions = draft.net.transitions;
    std::vector<Row> presets(transitions.size());
    if (!document.has("presets")) {
        draft.warn("there are no 'presets', so a place that a transition both takes from and gives to is not seen");
        return presets;
    }
    const JsonField rows = document["presets"];
    std::vector<std::size_t> listed;
    for (std::size_t t = 0; t < transitions.size(); ++t) {
        if (rows.size() == transitions.size() || !transitions[t].label->empty()) {
            listed.push_back(t);
        }
    }
    if (rows.size() != listed.size()) {
        rows.fail("must have a row for each visible transition, or for each transition");
    }
    for (std::size_t i = 0; i < listed.size(); ++i) {
        presets[listed[i]] = read_row(rows.at(i), draft.net.places.size(), 0);
    }
    return presets;
}

void read_arcs(const JsonField& matrix, const std::vector<Row>& presets, Draft& draft) {
    for (std::size_t p = 0; p < matrix.size(); ++p) {
        const Row changes = read_row(matrix.at(p), presets.size(), -max_tokens);
        for (std::size_t t = 0; t < presets.size(); ++t) {
            // A self-loop is a zero in the matrix, and shows only in the preset.
            const int taken = presets[t].empty() ? std::max(-changes[t], 0) : presets[t][p];
            const int given = taken + changes[t];
            if (given < 0) {
                draft.fail(
                    fmt::format("transition {} takes more from place {} in 'matrix' than in 'presets'; correct "
                                "one of them",
                                t, p));
            }
            if (taken > 0) {
                draft.net.transitions[t].inputs.push_back({static_cast<PlaceId>(p), taken});
            }
            if (given > 0) {
                draft.net.transitions[t].outputs.push_back({static_cast<PlaceId>(p), given});
            }
        }
    }
}

void read_members(const JsonField& document, Draft& draft) {
    const std::string labels = document.has("transitons") ? "transitons" : "transitions";  // Sic.
    if (!document.has("matrix") || !document.has(labels) || document["matrix"].size() == 0) {
        draft.fail(
            document.has("childShapes") || document.has("stencil")
                ? from_signavio
                : "this JSON lacks the 'matrix' or the 'transitons' of a net; give a PNML, BPMN 2.0 or PTML file");
    }
    const std::size_t places = document["matrix"].size();
    if (places > max_places || document[labels].names().size() > max_transitions) {
        draft.fail(fmt::format("more than {} places or {} transitions, the limit; simplify or split the model",
                               max_places, max_transitions),
                   ErrorCode::limit_exceeded);
    }
    const Row tokens = document.has("fmarking") ? read_row(document["fmarking"], places, 0) : Row(places);
    for (std::size_t p = 0; p < places; ++p) {
        draft.add_place(fmt::format("p{}", p));
        draft.net.places[p].final_tokens = tokens[p];
    }
    draft.states_final_marking = document.has("fmarking");
    draft.net.places[0].initial_tokens = 1;
    read_transitions(document[labels], draft);
    read_arcs(document["matrix"], read_presets(document, draft), draft);
}

}  // namespace

void read_matrices(std::string_view text, Draft& draft) {
    std::optional<JsonDocument> document;
    try {
        read_members(document.emplace(text, JsonDocument::ItemTakers(), max_model_tags).root(), draft);
    } catch (const Error& error) {
        if (document && error.code() != ErrorCode::invalid_file) {
            throw;
        }
        draft.fail(fmt::format("{}; correct it, or give a PNML, BPMN 2.0 or PTML file", error.what()),
                   error.code() == ErrorCode::invalid_file ? ErrorCode::invalid_model : error.code());
    }
}

}  // namespace blindfit::model
