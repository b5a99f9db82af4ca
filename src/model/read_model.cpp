#include "model/read_model.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <fstream>

#include "core/files.hpp"
#include "core/text.hpp"
#include "model/bpmn/final_places.hpp"
#include "model/reading/formats.hpp"
#include "model/reading/source.hpp"
#include "model/reading/xml.hpp"
#include "model/reduce.hpp"

namespace blindfit {
namespace {

using model::Draft;

constexpr std::string_view supported = "give a PNML, BPMN 2.0 or PTML file";

void read_xml(std::string_view text, const ModelOptions& options, Draft& draft) {
    const model::XmlFile file(text, draft.name);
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

/// This follows the labels, so that activities made silent by --silent are reduced too.
void finish_translation(Draft& draft, const ModelOptions& options) {
    if (!options.initial_marking.empty() || !options.final_marking.empty()) {
        draft.fail(fmt::format("a {} model has no places to mark; leave out --initial-marking and --final-marking",
                               draft.format));
    }
    if (draft.net.activities().empty()) {
        draft.fail("the model has no visible activity; name its tasks");
    }
    model::reduce(draft.net);
    if (draft.format == "BPMN") {
        add_final_places(draft);
        model::reduce(draft.net);
    }
}

/// A file that is too large for a model is most often the log, which its first bytes show.
void refuse_large_stranger(const std::string& path) {
    std::error_code error;
    if (path != "-" && std::filesystem::file_size(path, error) > max_model_bytes && !error) {
        std::string head(std::size_t{1} << 16, '\0');
        std::ifstream(path, std::ios::binary).read(head.data(), static_cast<std::streamsize>(head.size()));
        Draft draft;
        draft.name = path;
        refuse_other_kinds(head, draft);
    }
}

}  // namespace

Model read_model(const std::string& path, const ModelOptions& options) {
    refuse_large_stranger(path);
    return parse_model(read_file(path, max_model_bytes), path == "-" ? "standard input" : path, options);
}

Model parse_model(std::string_view content, const std::string& name, const ModelOptions& options) {
    Draft draft;
    draft.name = name;
    const std::string text = decode_source(content, draft);
    const char first = text[text.find_first_not_of(" \t\r\n")];
    if (first == '<') {
        read_xml(text, options, draft);
    } else if (first == '{' || first == '[') {
        draft.format = "matrices";
        read_matrices(text, draft);
    } else {
        draft.fail(fmt::format("this is plain text, such as a CSV log, and not a process model; {}", supported));
    }
    settle_labels(draft, options);
    if (draft.format == "BPMN" || draft.format == "PTML") {
        finish_translation(draft, options);
    } else {
        settle_markings(draft, options);
    }
    validate(draft.net, name);
    return std::move(static_cast<Model&>(draft));
}

}  // namespace blindfit
