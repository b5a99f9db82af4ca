#pragma once

#include <string_view>

#include "model/reading/draft.hpp"

// One reader for each format. Each fills in the draft's net and notes, or throws Error.
namespace blindfit::model {

class XmlFile;

void read_pnml(const XmlFile& file, const ModelOptions& options, Draft& draft);

/// These two also settle the labels and markings, and reduce the net.
void read_bpmn(const XmlFile& file, const ModelOptions& options, Draft& draft);
void read_ptml(const XmlFile& file, const ModelOptions& options, Draft& draft);

/// The JSON of the SToRe prototype: an incidence matrix, labels, presets and a final marking.
void read_matrices(std::string_view text, Draft& draft);

}  // namespace blindfit::model
