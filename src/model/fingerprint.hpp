#pragma once

#include "model/petri_net.hpp"

namespace blindfit {

/// "sha256:" and the digest of the salt and the net, whatever order its file lists places, transitions and arcs in.
[[nodiscard]] std::string fingerprint(const PetriNet& net, std::string_view salt);

}  // namespace blindfit
