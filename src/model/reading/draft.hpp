#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "blindfit/error.hpp"
#include "core/text.hpp"
#include "model/read_model.hpp"

// What the readers of all formats share. Not for use outside this folder.
namespace blindfit::model {

/// A model as its file has it: labels are raw, markings may be absent, and nothing is validated yet.
struct Draft : Model {
    std::vector<std::string> place_names;  ///< One for each place, or none at all.

    /// Throws an Error that starts with the file's name.
    [[noreturn]] void fail(const Message& problem, ErrorCode code = ErrorCode::invalid_model) const;
    void note(const Message& text);
    void warn(const Message& text);

    PlaceId add_place(std::string id);
};

/// Cleans the labels, silences those that the options name, and settles lifecycle suffixes.
void settle_labels(Draft& draft, const ModelOptions& options);

/// Gives activities their public names. A name that the net lacks is an error, since a slip would publish the own one.
void publish_labels(Draft& draft, const ModelOptions& options);

/// Takes each marking from the options, else from the file, else from the net's only source or sink place.
void settle_markings(Draft& draft, const ModelOptions& options);

/// One of the nets, processes or trees in a file.
struct Candidate {
    std::string id;
    std::string name;
};

/// The position of the candidate that --net names, or of the only one. `kind` is singular, as in "process".
[[nodiscard]] std::size_t choose(const Draft& draft, const std::vector<Candidate>& candidates, std::string_view kind,
                                 const ModelOptions& options);

}  // namespace blindfit::model
