#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "engine/bfv/common/schedule.hpp"
#include "engine/bfv/model_owner/forms.hpp"
#include "engine/bfv/model_owner/model_owner.hpp"
#include "ring/ring.hpp"

namespace blindfit::bfv {

/// A form, to be worked out in one step.
struct Query {
    const Form* form = nullptr;
    std::size_t step = 0;
};

/// Holds the uploads that are still of use, and works out forms from them under encryption.
///
/// The log owner's value of a source is the true one less an *offset* that only the model owner knows: 0 for an event,
/// and uniform for a lookup or a kept value.
class Evaluator {
public:
    using Uploads = std::vector<std::shared_ptr<ring::Ciphertext>>;

    /// The arguments must outlive it.
    Evaluator(const Schedule& schedule, const ProgramForms& forms);

    void receive(const Turn& turn, const Uploads& uploads);

    /// Adds query i to group i of `sum`, all but an offset for each lane, which it returns. Threads may call it
    /// together.
    [[nodiscard]] std::vector<Row> add_to(ring::Ciphertext& sum, std::span<const Query> queries,
                                          Products& products) const;

    /// Sets the offset of a lookup in the turn's reply.
    void set_offset(const Turn& turn, std::size_t lookup, Row offset);

    /// Sets the offset of an input of the step that the last turn began.
    void set_input_offset(std::size_t step, std::size_t input, Row offset) {
        held(step).offsets[input] = std::move(offset);
    }

    /// Drops what no later step reads.
    void end_step(std::size_t step);

private:
    struct Place {
        std::shared_ptr<const ring::Ciphertext> upload;
        std::size_t serial = 0;  ///< The upload's.
        std::size_t block = 0;
    };
    struct Step {
        std::vector<Place> places;  ///< For each item.
        std::vector<Row> offsets;   ///< For each source.
    };

    [[nodiscard]] Step& held(std::size_t step) { return steps_[step % steps_.size()]; }
    [[nodiscard]] const Step& held(std::size_t step) const { return steps_[step % steps_.size()]; }
    void start_step(std::size_t step);

    const Schedule& schedule_;
    const ProgramForms& forms_;
    Layout layout_;
    std::array<Step, 3> steps_;  ///< One that ends in a turn reads the one before, while the next one starts.
    /// For each source in the state, every lane's offset in the last step that the lane ran.
    std::vector<Row> resting_offsets_;
    std::size_t received_ = 0;
};

}  // namespace blindfit::bfv
