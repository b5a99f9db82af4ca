#pragma once

// The turns of a walk. Like Schedule, they follow from the shape and the plan and from nothing else.

#include <cstddef>
#include <cstdint>
#include <vector>

#include "engine/batch.hpp"
#include "engine/bfv/common/layout.hpp"
#include "engine/bfv/common/wire.hpp"

namespace blindfit::bfv {

/// An entry of a table is some words of 16 bits, which hold its fields. Each party has a share of each word, and the
/// word is their exclusive or.
using Word = std::uint16_t;
using WordRow = SecretVector<Word>;

/// Where an output lies in an entry.
struct Field {
    std::size_t output = 0;
    std::size_t word = 0;
    unsigned shift = 0;
    unsigned bits = 0;

    [[nodiscard]] Word read(Word whole) const { return (whole >> shift) & ((1U << bits) - 1); }
};

/// A step's entry has the next state in the lowest bits of its first word, and then the outputs per step. The closing
/// step's has the tallies.
struct EntryForm {
    EntryForm(const Shape& shape, OutputKind kind);

    /// The bits of a word that hold outputs. Only these ever have the model owner's share sent.
    [[nodiscard]] Word output_bits(std::size_t word) const { return used_bits[word] & ~(word == 0 ? state_bits : 0); }

    Word state_bits = 0;
    std::vector<Word> used_bits;  ///< For each word.
    std::vector<Field> fields;
};

/// One request and its reply. The table is laid out in rows of `columns` entries, and the rows are numbered from 1.
/// The request has the log owner's column, one-hot, and then its row. The reply has a download for each word of each
/// row.
struct Pick {
    std::uint32_t number = 0;  ///< The step, or one past the last for the closing step.
    Layout layout;             ///< Of one group.
    std::size_t states = 1;    ///< The entries for each input. In the first step there is only state 0.
    std::size_t entries = 0;
    std::size_t columns = 1;
    std::size_t words = 1;

    [[nodiscard]] std::size_t rows() const { return (entries + columns - 1) / columns; }
    [[nodiscard]] std::size_t items() const { return columns + 1; }
    [[nodiscard]] std::size_t uploads() const { return layout.uploads(items()); }
    [[nodiscard]] std::size_t downloads() const { return rows() * words; }
};

class Picks {
public:
    /// Throws Error (invalid_message, limit_exceeded) if either argument is malformed.
    Picks(const Shape& shape, const BatchPlan& plan);

    /// The last is the closing step's, on all lanes.
    [[nodiscard]] const std::vector<Pick>& all() const { return picks_; }
    [[nodiscard]] bool is_closing(const Pick& pick) const { return pick.number + 1 == picks_.size(); }
    [[nodiscard]] const EntryForm& form_of(const Pick& pick) const { return is_closing(pick) ? closing_ : step_; }
    /// The words that hold outputs, in all picks and so many of the first lanes.
    [[nodiscard]] std::uint64_t share_count(std::size_t lanes) const;

private:
    EntryForm step_;
    EntryForm closing_;
    std::vector<Pick> picks_;
};

}  // namespace blindfit::bfv
