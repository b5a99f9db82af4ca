#include "engine/bfv/log_owner/walker.hpp"

#include <algorithm>

namespace blindfit::bfv {

Walker::Walker(const Strand& strand, std::span<const Lane> lanes)
    : strand_(strand), lanes_(lanes), picks_(strand.shape, strand.plan), state_(strand.plan.lanes) {}

void Walker::begin_request() {
    if (!read_.empty()) {
        const EntryForm& form = picks_.form_of(pick());
        for (std::size_t lane = 0; lane < pick().layout.lanes; ++lane) {
            state_[lane] = read_.back()[lane] & form.state_bits;
        }
        if (form.fields.empty()) {
            read_.back() = WordRow();
        }
    }
    const Pick& pick = picks_.all().at(read_.size());
    const std::size_t lanes = pick.layout.lanes;
    read_.emplace_back(pick.words * lanes);
    const Lane unused;
    columns_.resize(lanes);
    rows_.resize(lanes);
    for (std::size_t lane = 0; lane < lanes; ++lane) {
        const Lane& own = lane < lanes_.size() ? lanes_[lane] : unused;
        // As a large number, no_event comes to one past the last activity.
        const std::uint32_t event = std::min<std::uint32_t>(own.event_at(pick.number), strand_.shape.activities);
        const std::uint32_t input = picks_.is_closing(pick) ? own.finished : event;
        const std::uint32_t entry = input * static_cast<std::uint32_t>(pick.states) + state_[lane];
        columns_[lane] = entry % static_cast<std::uint32_t>(pick.columns);
        rows_[lane] = entry / static_cast<std::uint32_t>(pick.columns) + 1;
    }
}

void Walker::fill(std::size_t upload, std::span<std::uint32_t> slots) {
    const Layout& layout = pick().layout;
    const std::size_t first = upload * layout.items_per_upload();
    Row is_ours(layout.lanes);
    for (std::size_t item = first; item < std::min(pick().items(), first + layout.items_per_upload()); ++item) {
        std::ranges::transform(columns_, is_ours.begin(), [&](std::uint32_t ours) { return are_equal(ours, item); });
        layout.put_item(slots, item - first, item < pick().columns ? is_ours : rows_);
    }
}

void Walker::take(std::size_t download, const ring::Residues& slots) {
    const Row values = pick().layout.sum_of_blocks(slots, 0);
    const std::size_t word = download % pick().words;
    const std::uint32_t row = download / pick().words + 1;
    const Word used_bits = picks_.form_of(pick()).used_bits[word];
    const std::lock_guard lock(mutex_);
    for (std::size_t lane = 0; lane < values.size(); ++lane) {
        read_.back()[word * values.size() + lane] |= values[lane] & used_bits & -are_equal(rows_[lane], row);
    }
}

std::vector<LaneOutputs> Walker::open(ByteView& shares) {
    std::vector<LaneOutputs> results(lanes_.size(), LaneOutputs(strand_.shape.outputs.size()));
    for (const Pick& pick : picks_.all()) {
        WordRow& words = read_.at(pick.number);
        const std::vector<Field>& fields = picks_.form_of(pick).fields;
        for (std::size_t i = 0; !fields.empty() && i < words.size(); ++i) {
            if (i % pick.layout.lanes < strand_.lanes) {
                words[i] ^= shares[0] | shares[1] << 8U;
                shares = shares.subspan(sizeof(Word));
            }
        }
        for (const Field& field : fields) {
            for (std::size_t lane = 0; lane < results.size(); ++lane) {
                if (picks_.is_closing(pick) || pick.number < lanes_[lane].events.size()) {
                    results[lane][field.output].push_back(field.read(words[field.word * pick.layout.lanes + lane]));
                }
            }
        }
    }
    return results;
}

}  // namespace blindfit::bfv
