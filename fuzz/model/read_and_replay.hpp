#pragma once

#include <cstdint>
#include <cstdlib>
#include <numeric>

#include "blindfit/error.hpp"
#include "core/bytes.hpp"
#include "core/text.hpp"
#include "model/read_model.hpp"
#include "replay/plain_replay.hpp"

namespace blindfit::fuzz {

/// A file is either refused with a printable message, or gives a net with clean labels that can be replayed.
/// Files without `sign` are kept out of the corpus, so that each fuzzer stays with its format.
inline int read_and_replay(ByteView bytes, std::string_view sign) {
    try {
        const ModelOptions options{.literal_labels = bytes.size() % 4 == 0,
                                   .all_pools = bytes.size() % 3 != 0,
                                   .visible_events = bytes.size() % 5 == 0};
        const PetriNet net = parse_model(as_text(bytes), "model", options).net;
        const std::vector<std::string> activities = net.activities();
        for (const std::string& label : activities) {
            if (label.empty() || find_invalid_utf8(label) || label != normalise_label(label)) {
                std::abort();
            }
        }
        std::vector<std::int32_t> events(activities.size());
        std::iota(events.begin(), events.end(), 0);
        const TokenCounts counts = PlainReplay(net).replay(events).counts;
        if (counts.remaining != counts.produced + counts.missing - counts.consumed) {
            std::abort();
        }
    } catch (const Error& error) {
        if (error.code() == ErrorCode::internal || printable(error.what()) != error.what()) {
            std::abort();
        }
    }
    return as_text(bytes).find(sign) == std::string_view::npos ? -1 : 0;
}

}  // namespace blindfit::fuzz
