#include "engine/bfv/model_owner/guide.hpp"

#include <algorithm>
#include <utility>

#include "engine/bfv/common/security.hpp"
#include "engine/bfv/model_owner/product_queue.hpp"
#include "ring/tables.hpp"

namespace blindfit::bfv {
namespace {

/// Both parties refuse an unsafe batch.
std::uint64_t downloads_if_safe(const Picks& picks, const BatchPlan& plan) {
    const Workload workload = workload_of(picks);
    require_statistical_security(workload, plan);
    return workload.downloads;
}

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

Guide::Guide(const Program& program, const BatchPlan& plan)
    : picks_(shape_of(program), plan),
      reception_(downloads_if_safe(picks_, plan)),
      states_(program.walk->states),
      state_(plan.lanes) {
    validate(program);
    step_words_ = pack_entries(*program.walk, picks_.form_of(picks_.all().front()), program.walk->next);
    closing_words_ = pack_entries(*program.walk, picks_.form_of(picks_.all().back()), Walk::Table(2 * states_));
}

Bytes Guide::answer(ByteView request, const Progress& /*progress*/) {
    if (finished()) {
        throw Error(ErrorCode::invalid_message, "a request came after the batch had ended; start a new batch");
    }
    const Pick& pick = picks_.all()[next_];
    const Uploads uploads = reception_.read(request, pick.number, pick.request_bytes, pick.layout, pick.items());
    next_ = picks_.all().size();  // A failure from here on ends the batch.

    const EntryForm& form = picks_.form_of(pick);
    const std::size_t lanes = pick.layout.lanes;
    const WordRow masks = draw_masks(form, lanes);
    Bytes message = start_message({MessageKind::reply, pick.number}, pick.reply_bytes);
    const std::size_t each = download_bytes(pick.layout.size);
    reception_.crew().for_each(pick.downloads(), [&](std::size_t download) {
        send_row(pick, download, uploads, masks, std::span(message).subspan(header_bytes + download * each, each));
    });
    for (std::size_t lane = 0; lane < lanes; ++lane) {
        state_[lane] = masks[lane] & form.state_bits;
    }
    for (std::size_t i = 0; !form.fields.empty() && i < masks.size(); ++i) {
        shares_.push_back(masks[i] & form.output_bits(i / lanes));
    }
    if (picks_.is_closing(pick)) {
        std::ranges::copy(std::as_bytes(std::span(shares_)),
                          std::as_writable_bytes(std::span(message)).last(shares_.size() * sizeof(Word)).begin());
    }
    next_ = pick.number + 1;
    return message;
}

/// The download is the sum of the row's entries times the columns, plus rho * (the log owner's row - this row). The
/// cover's mask is the term -rho * this row, so rho is worked out from it, and is as fresh and as uniform.
void Guide::send_row(const Pick& pick, std::size_t download, const Uploads& uploads, const WordRow& masks,
                     std::span<std::uint8_t> bytes) {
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
    const Word* const own_masks = &masks[word * layout.lanes];
    for (std::size_t upload = 0; upload < uploads.size(); ++upload) {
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
        queue.add(*uploads[upload], std::move(slots));
    }
    queue.flush();
    send_down(*cover, layout.size, bytes);
}

}  // namespace blindfit::bfv
