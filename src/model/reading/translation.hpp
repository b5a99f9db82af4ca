#pragma once

#include <string>
#include <vector>

#include "model/reading/draft.hpp"

// What the translations of diagrams and of trees share.
namespace blindfit::model {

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

/// Settles the labels of a translated model, and refuses options and models that make no sense for one. Call it
/// before the net is reduced, so that activities made silent by --silent are reduced too.
void settle_translation(Draft& draft, const ModelOptions& options);

}  // namespace blindfit::model
