#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "input/scan.hpp"
#include "model/reading/formats.hpp"

namespace blindfit::model {
namespace {

using Json = nlohmann::json;
using Row = std::vector<int>;

/// Checks the limits on the text, before the parser spends memory on it.
void require_shallow(std::string_view text, const Draft& draft) {
    std::ptrdiff_t depth = 0;
    std::size_t containers = 0;
    bool in_string = false;
    for (std::size_t at = 0; at < text.size(); ++at) {
        const char c = text[at];
        if (in_string || c == '"') {
            in_string = in_string != (c == '"');
            at += c == '\\' ? 1 : 0;
        } else if (c == ']' || c == '}') {
            --depth;
        } else if ((c == '[' || c == '{') &&
                   (std::cmp_greater(++depth, max_model_nesting) || ++containers > max_model_tags)) {
            draft.fail(fmt::format("line {}: the JSON passes the limit of {} levels or {} lists; check that it is the "
                                   "file you meant",
                                   line_at(text, at), max_model_nesting, max_model_tags),
                       ErrorCode::limit_exceeded);
        }
    }
}

Json parse(std::string_view text, const Draft& draft) {
    require_shallow(text, draft);
    try {
        return Json::parse(text);
    } catch (const Json::parse_error& error) {
        draft.fail(fmt::format("line {}: the JSON is cut off or not well-formed; export or download the model again",
                               line_at(text, error.byte - 1)));
    } catch (const Json::out_of_range&) {
        draft.fail("the JSON holds a number that is too large; correct it");
    }
}

Row read_row(const Json& json, std::size_t size, int lowest, const std::string& what, const Draft& draft) {
    const auto in_range = [&](const Json& entry) {
        return entry.is_number() && std::trunc(entry.get<double>()) == entry.get<double>() &&
               entry.get<double>() >= lowest && entry.get<double>() <= max_tokens;
    };
    if (!json.is_array() || json.size() != size || !std::all_of(json.begin(), json.end(), in_range)) {
        draft.fail(fmt::format("{} must be a list of {} whole numbers from {} to {}; correct it", what, size, lowest,
                               max_tokens));
    }
    return json.get<Row>();
}

void read_transitions(const Json& labels, Draft& draft) {
    for (std::size_t t = 0; t < labels.size(); ++t) {
        const auto label = labels.find(std::to_string(t));
        if (label == labels.end() || !label->is_string()) {
            draft.fail(
                fmt::format("transition {} has no label; map each number from \"0\" to a text, empty if silent", t));
        }
        draft.net.transitions.push_back({fmt::format("t{}", t), label->get<std::string>()});
    }
}

/// For each transition, its inputs, or nothing if the file does not say. The prototype lists only visible ones.
std::vector<Row> read_presets(const Json& document, const Draft& draft) {
    const std::vector<Transition>& transitions = draft.net.transitions;
    std::vector<Row> presets(transitions.size());
    const auto rows = document.find("presets");
    if (rows == document.end()) {
        return presets;
    }
    std::vector<std::size_t> listed;
    for (std::size_t t = 0; t < transitions.size(); ++t) {
        if (rows->size() == transitions.size() || !transitions[t].label->empty()) {
            listed.push_back(t);
        }
    }
    if (!rows->is_array() || rows->size() != listed.size()) {
        draft.fail("'presets' must have a row for each visible transition, or for each transition; correct it");
    }
    for (std::size_t i = 0; i < listed.size(); ++i) {
        presets[listed[i]] =
            read_row((*rows)[i], draft.net.places.size(), 0, fmt::format("row {} of 'presets'", i), draft);
    }
    return presets;
}

void read_arcs(const Json& matrix, const std::vector<Row>& presets, Draft& draft) {
    for (std::size_t p = 0; p < matrix.size(); ++p) {
        const Row changes =
            read_row(matrix[p], presets.size(), -max_tokens, fmt::format("row {} of 'matrix'", p), draft);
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

}  // namespace

void read_matrices(std::string_view text, Draft& draft) {
    const Json document = parse(text, draft);
    const auto matrix = document.find("matrix");
    const auto labels = document.find(document.contains("transitons") ? "transitons" : "transitions");  // Sic.
    if (matrix == document.end() || labels == document.end() || !matrix->is_array() || matrix->empty()) {
        draft.fail("this JSON lacks the 'matrix' or the 'transitons' of a net; give a PNML, BPMN 2.0 or PTML file");
    }
    if (matrix->size() > max_places || labels->size() > max_transitions) {
        draft.fail(fmt::format("more than {} places or {} transitions, the limit; simplify or split the model",
                               max_places, max_transitions),
                   ErrorCode::limit_exceeded);
    }
    for (std::size_t p = 0; p < matrix->size(); ++p) {
        draft.add_place(fmt::format("p{}", p));
    }
    draft.net.places[0].initial_tokens = 1;
    if (const auto marking = document.find("fmarking"); marking != document.end()) {
        const Row tokens = read_row(*marking, matrix->size(), 0, "'fmarking'", draft);
        for (std::size_t p = 0; p < tokens.size(); ++p) {
            draft.net.places[p].final_tokens = tokens[p];
        }
    }
    read_transitions(*labels, draft);
    read_arcs(*matrix, read_presets(document, draft), draft);
    if (!document.contains("presets")) {
        draft.warn("there are no 'presets', so a place that a transition both takes from and gives to is not seen");
    }
}

}  // namespace blindfit::model
