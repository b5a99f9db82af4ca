#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "blindfit/error.hpp"
#include "core/text.hpp"
#include "model/read_model.hpp"

// What the readers of all formats share. Not for use outside this folder.
namespace blindfit::model {

inline constexpr const char* from_signavio =
    "this is Signavio's own format; select the diagram in Signavio's Explorer, and choose Import/Export, then Export "
    "BPMN 2.0 XML";

/// A model as its file has it: labels are raw, markings may be absent, and nothing is validated yet.
struct Draft : Model {
    std::vector<std::string> place_names;  ///< One for each place, or none at all.
    bool states_final_marking = false;     ///< The file has one, though perhaps with no token.

    /// Throws an Error that starts with the file's name.
    [[noreturn]] void fail(const Message& problem, ErrorCode code = ErrorCode::invalid_model) const;
    void note(const Message& text);
    void warn(const Message& text);

    PlaceId add_place(std::string id);
    void add_silent(std::string id, const std::vector<PlaceId>& inputs, const std::vector<PlaceId>& outputs);
};

/// Cleans the labels, silences those that the options name or do not publish, and settles lifecycle suffixes.
void settle_labels(Draft& draft, const ModelOptions& options);

/// Gives activities their public names. A name that the net lacks is an error, since a slip would publish the own one.
void publish_labels(Draft& draft, const ModelOptions& options);

/// Takes each marking from the options, else from the file, else from the net's only source or sink place. A final
/// marking that the file states as empty holds only if there is no sink, since tools also write that for "not set".
void settle_markings(Draft& draft, const ModelOptions& options);

/// Settles the labels of a translated model, and refuses options and models that make no sense for one. Call it
/// before the net is reduced, so that activities made silent by --silent are reduced too.
void settle_translation(Draft& draft, const ModelOptions& options);

/// A part of a net that takes one token from a place, and in the end gives one to another.
struct Branch {
    std::string id;
    PlaceId from;
    PlaceId to;
};

/// Runs one or more of the branches side by side, between `from` and `to`.
///
/// Replay cannot look ahead, so nothing is chosen at the split: every branch is offered a token. The join goes through
/// the branches in turn, takes the token from the end of each or withdraws its offer, and remembers if any has run.
void add_inclusive_block(Draft& draft, const std::string& id, PlaceId from, const std::vector<Branch>& branches,
                         PlaceId to);

/// One of the nets, processes or trees in a file.
struct Candidate {
    std::string id;
    std::string name;

    /// "'id' ('name')", for messages.
    [[nodiscard]] std::string describe() const;
};

/// The position of the candidate that --net names, or of the only one. `kind` is singular, as in "process".
[[nodiscard]] std::size_t choose(const Draft& draft, const std::vector<Candidate>& candidates, std::string_view kind,
                                 const ModelOptions& options);

/// The first few items with `gap` between them. After `last_gap` it says how many more there are.
[[nodiscard]] std::string list_some(std::span<const std::string> items, std::size_t most, std::string_view gap,
                                    std::string_view last_gap);

}  // namespace blindfit::model
