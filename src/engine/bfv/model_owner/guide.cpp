#include "engine/bfv/model_owner/guide.hpp"

#include <algorithm>
#include <utility>

#include "engine/bfv/model_owner/product_queue.hpp"
#include "ring/tables.hpp"

namespace blindfit::bfv {
namespace {

/// `first` is the first word's table before the outputs are added.
std::vector<Walk::Table> pack_entries(const Walk& walk, const EntryForm& form, Walk::Table first) {
    std::vector<Walk::Table> words(form.used_bits.size(), Walk::Table(first.size()));
    words[0] = std::move(first);
    for (const Field& field : form.fields) {
        std::ranges::transform(words[field.word], walk.outputs[field.output], words[field.word].begin(),
                               [&](Word word, Word value) { return word | value << field.shift; });
    }
    return words;
}

/// For each word and lane, uniform over the bits in use.
WordRow draw_masks(const EntryForm& form, std::size_t lanes) {
    SecretVector<std::uint64_t> drawn(form.used_bits.size() * lanes);
    draw_words(drawn);
    WordRow masks(drawn.size());
    for (std::size_t i = 0; i < masks.size(); ++i) {
        masks[i] = drawn[i] & form.used_bits[i / lanes];
    }
    return masks;
}

}  // namespace

Guide::Guide(const Walk& walk, const Strand& strand, Reception& reception)
    : strand_(strand),
      picks_(strand.shape, strand.plan),
      reception_(reception),
      states_(walk.states),
      step_words_(pack_entries(walk, picks_.form_of(picks_.all().front()), walk.next)),
      closing_words_(pack_entries(walk, picks_.form_of(picks_.all().back()), Walk::Table(2 * states_))),
      state_(strand.plan.lanes) {}

void Guide::begin_reply(Uploads uploads) {
    uploads_ = std::move(uploads);
    masks_ = draw_masks(picks_.form_of(pick()), pick().layout.lanes);
    forget_thread_secrets();
}

void Guide::write(std::size_t first_download, std::span<std::uint8_t> bytes) {
    const std::size_t each = download_bytes(pick().layout.size);
    reception_.crew().for_each(bytes.size() / each, [&](std::size_t index) {
        send_row(pick(), first_download + index, bytes.subspan(index * each, each));
    });
}

void Guide::end_reply() {
    const EntryForm& form = picks_.form_of(pick());
    const std::size_t lanes = pick().layout.lanes;
    for (std::size_t lane = 0; lane < lanes; ++lane) {
        state_[lane] = masks_[lane] & form.state_bits;
    }
    for (std::size_t i = 0; !form.fields.empty() && i < masks_.size(); ++i) {
        if (i % lanes < strand_.lanes) {
            shares_.push_back(masks_[i] & form.output_bits(i / lanes));
        }
    }
    uploads_.clear();
    ++next_;
}

void Guide::release(std::span<std::uint8_t>& bytes) {
    std::ranges::copy(std::as_bytes(std::span(shares_)), std::as_writable_bytes(bytes).begin());
    bytes = bytes.subspan(shares_.size() * sizeof(Word));
}

/// The download is the sum of the row's entries times the columns, plus rho * (the log owner's row - this row). The
/// cover's mask is the term -rho * this row, so rho is worked out from it, and is as fresh and as uniform.
void Guide::send_row(const Pick& pick, std::size_t download, std::span<std::uint8_t> bytes) {
    const Layout& layout = pick.layout;
    const std::size_t row = download / pick.words;
    const std::size_t word = download % pick.words;
    const Walk::Table& table = (picks_.is_closing(pick) ? closing_words_ : step_words_)[word];

    const std::shared_ptr<Cover> cover = reception_.take_cover();
    ring::Residues mask = cover->mask;
    layout.decode(mask);
    const auto inverse = static_cast<std::uint32_t>(ring::invert_mod(row + 1, plain_modulus));
    Row rho(layout.lanes);
    ring::add_multiples(rho, layout.sum_of_blocks(mask, 0), plain_modulus - inverse);

    ProductQueue queue(cover->ciphertext, layout.stride());
    Row entries(layout.lanes);
    const Word* const own_masks = &masks_[word * layout.lanes];
    for (std::size_t upload = 0; upload < uploads_.size(); ++upload) {
        Row slots(ring::degree);
        const std::size_t first = upload * layout.items_per_upload();
        for (std::size_t item = first; item < std::min(pick.items(), first + layout.items_per_upload()); ++item) {
            if (item == pick.columns) {
                layout.put_multiplier(slots, item - first, 0, rho);
            } else if (const std::size_t entry = row * pick.columns + item; entry < pick.entries) {
                const Word* const by_state = &table[entry / pick.states * states_];
                const std::size_t theirs = entry % pick.states;
                for (std::size_t lane = 0; lane < layout.lanes; ++lane) {
                    entries[lane] = by_state[theirs ^ state_[lane]] ^ own_masks[lane];
                }
                layout.put_multiplier(slots, item - first, 0, entries);
            }
        }
        queue.add(*uploads_[upload], std::move(slots));
    }
    queue.flush();
    send_down(*cover, layout.size, bytes);
}

}  // namespace blindfit::bfv
