#include "engine/bfv/log_owner/walker.hpp"

#include <algorithm>
#include <mutex>

namespace blindfit::bfv {

Walker::Walker(const Shape& shape, const Batch& batch, const SecretKey& key, Threads threads)
    : KeyHolder(shape, batch, key, threads), picks_(shape, batch.plan), state_(batch.plan.lanes) {}

Bytes Walker::write_request() {
    const Pick& pick = picks_.all().at(read_.size());
    const Layout& layout = pick.layout;
    const Lane unused;
    Row columns(layout.lanes);
    rows_.resize(layout.lanes);
    for (std::size_t lane = 0; lane < layout.lanes; ++lane) {
        const Lane& own = lane < batch_.lanes.size() ? batch_.lanes[lane] : unused;
        // As a large number, no_event comes to one past the last activity.
        const std::uint32_t event = std::min<std::uint32_t>(own.event_at(pick.number), shape_.activities);
        const std::uint32_t input = picks_.is_closing(pick) ? own.finished : event;
        const std::uint32_t entry = input * static_cast<std::uint32_t>(pick.states) + state_[lane];
        columns[lane] = entry % static_cast<std::uint32_t>(pick.columns);
        rows_[lane] = entry / static_cast<std::uint32_t>(pick.columns) + 1;
    }
    const auto fill = [&](std::size_t upload, std::span<std::uint32_t> slots) {
        const std::size_t first = upload * layout.items_per_upload();
        Row is_ours(layout.lanes);
        for (std::size_t item = first; item < std::min(pick.items(), first + layout.items_per_upload()); ++item) {
            std::ranges::transform(columns, is_ours.begin(), [&](std::uint32_t ours) { return are_equal(ours, item); });
            layout.put_item(slots, item - first, item < pick.columns ? is_ours : rows_);
        }
    };
    return encrypt(pick.number, pick.request_bytes, layout, pick.items(), fill);
}

void Walker::read_reply(ByteView reply) {
    const Pick& pick = picks_.all().at(read_.size());
    const EntryForm& form = picks_.form_of(pick);
    const std::size_t lanes = pick.layout.lanes;
    WordRow words(pick.words * lanes);
    std::mutex mutex;
    const auto take = [&](std::size_t download, const ring::Residues& slots) {
        const Row values = pick.layout.sum_of_blocks(slots, 0);
        const std::size_t word = download % pick.words;
        const std::uint32_t row = download / pick.words + 1;
        const std::lock_guard lock(mutex);
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            words[word * lanes + lane] |= values[lane] & form.used_bits[word] & -are_equal(rows_[lane], row);
        }
    };
    ByteView shares = decrypt(open_message(reply, {MessageKind::reply, pick.number}, pick.reply_bytes), pick.layout,
                              pick.downloads(), take);
    for (std::size_t lane = 0; lane < lanes; ++lane) {
        state_[lane] = words[lane] & form.state_bits;
    }
    read_.push_back(form.fields.empty() ? WordRow() : std::move(words));
    done_.add(pick);
    for (std::size_t number = 0; finished() && number < read_.size(); ++number) {
        for (Word& word : read_[number]) {
            word ^= shares[0] | shares[1] << 8U;
            shares = shares.subspan(sizeof word);
        }
    }
}

std::vector<LaneOutputs> Walker::outputs() {
    assert(finished());
    std::vector<LaneOutputs> results(batch_.lanes.size(), LaneOutputs(shape_.outputs.size()));
    for (const Pick& pick : picks_.all()) {
        for (const Field& field : picks_.form_of(pick).fields) {
            for (std::size_t lane = 0; lane < results.size(); ++lane) {
                if (picks_.is_closing(pick) || pick.number < batch_.lanes[lane].events.size()) {
                    results[lane][field.output].push_back(
                        field.read(read_[pick.number][field.word * pick.layout.lanes + lane]));
                }
            }
        }
    }
    return results;
}

}  // namespace blindfit::bfv
