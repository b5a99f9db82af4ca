#include "model/read_model.hpp"

#include <fmt/format.h>

#include "core/option.hpp"
#include "core/text.hpp"
#include "input/encoding.hpp"
#include "input/scan.hpp"
#include "model/automata/automaton.hpp"
#include "model/reading/formats.hpp"
#include "model/reading/xml.hpp"

namespace blindfit {
namespace {

using model::Draft;

constexpr std::string_view supported = "give a PNML, BPMN 2.0 or PTML file";

void read_xml(TextFile& text, const ModelOptions& options, Draft& draft) {
    const model::XmlFile file(text);
    const std::string_view root = model::local_name(file.root());
    if (root == "pnml") {
        draft.format = "PNML";
        read_pnml(file, options, draft);
    } else if (root == "definitions") {
        draft.format = "BPMN";
        read_bpmn(file, options, draft);
    } else if (root == "ptml") {
        draft.format = "PTML";
        read_ptml(file, options, draft);
    } else {
        draft.fail(fmt::format("the root element {} is not that of a process model; {}", quote(root), supported));
    }
}

/// Looks at the start alone, so that a log is named as one even if it is too large for a model.
void refuse_other_kinds(std::string_view start, const Draft& draft) {
    const std::string root = root_element_name(start);
    if (root == "mxfile" || root == "mxgraphmodel" ||
        (root == "svg" && start.find("mxfile") != std::string_view::npos)) {
        draft.fail(
            "this is a draw.io drawing, whose shapes have no meaning as a process, and draw.io cannot export BPMN 2.0 "
            "XML; "
            "draw it in a BPMN editor, such as bpmn.io or Camunda Modeler, and save it as a .bpmn file");
    }
    if (root == "html") {
        draft.fail("this is an HTML page, not a process model; download the raw file, not the page that shows it");
    }
    if (root == "log" || root == "workflowlog") {
        draft.fail(fmt::format("this is an {} event log, not a process model; check that log and model are not swapped",
                               root == "log" ? "XES" : "MXML"));
    }
    if (root == "rdf" && start.find("oryx") != std::string_view::npos) {
        draft.fail(model::from_signavio);
    }
    if (root == "svg") {
        draft.fail("this is a picture, not a process model; export the model as PNML, BPMN 2.0 or PTML");
    }
}

void read_json(std::string_view text, Draft& draft) {
    const std::string_view content = trimmed(text);
    if (content.empty()) {
        draft.fail("the file is empty; export or download the model again");
    }
    if (content[0] != '{' && content[0] != '[') {
        draft.fail(fmt::format("this is plain text, such as a CSV log, and not a process model; {}", supported));
    }
    draft.format = "matrices";
    read_matrices(text, draft);
}

/// Nothing of the net is left but the runs of its published steps, so nothing more can leak.
void keep_only_published_runs(Draft& draft) {
    try {
        const Automaton automaton = automaton_of(draft.net, full_automaton_effort, nullptr, max_walked_states);
        draft.net = net_of(automaton, draft.net.activities());
    } catch (const Error& error) {
        draft.fail(compose("{}, so steps cannot be hidden; simplify the model, or give {} fewer of its steps",
                           error.what(), option::publish),
                   error.code());
    }
    draft.note(fmt::format("these steps are hidden: {}", quote_some(draft.hidden, draft.hidden.size())));
}

Model read_model_input(Input& input, const ModelOptions& options) {
    Draft draft;
    draft.name = input.origin().name;
    if (ascii_lower(draft.name).ends_with(".sgx")) {
        draft.fail(model::from_signavio);
    }
    TextFile text(input, input.origin());
    refuse_other_kinds(text.start(), draft);
    if (text.is_markup()) {
        read_xml(text, options, draft);
    } else {
        read_json(text.read_whole(max_model_bytes), draft);
    }
    if (draft.format != "BPMN" && draft.format != "PTML") {
        settle_labels(draft, options);
        settle_markings(draft, options);
    }
    if (draft.format != "BPMN" && (options.all_pools || options.visible_events)) {
        draft.warn(
            compose("this is no BPMN diagram, so {} and {} have no effect", option::all_pools, option::visible_events));
    }
    publish_labels(draft, options);
    validate(draft.net, draft.name);
    if (!draft.hidden.empty()) {
        keep_only_published_runs(draft);
    }
    return std::move(static_cast<Model&>(draft));
}

}  // namespace

Model read_model(const std::string& path, const ModelOptions& options) {
    return read_model_input(*open_file(path, {path == "-" ? "standard input" : path, FileKind::model}), options);
}

Model parse_model(std::string_view content, const std::string& name, const ModelOptions& options) {
    return read_model_input(*open_memory(content, {name, FileKind::model}), options);
}

}  // namespace blindfit
