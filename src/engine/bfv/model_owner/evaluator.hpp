#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "engine/bfv/common/schedule.hpp"
#include "engine/bfv/model_owner/answerer.hpp"
#include "engine/bfv/model_owner/forms.hpp"
#include "ring/products.hpp"

namespace blindfit::bfv {

/// A form, to be worked out in one step.
struct Query {
    const Form* form = nullptr;
    std::size_t step = 0;
    std::optional<std::size_t> source;  ///< If it is the input of a lookup.
};

/// Holds the uploads that are still of use, and works out forms from them under encryption.
///
/// The log owner's value of a source is the true one less an *offset* that only the model owner knows: 0 for an event,
/// and uniform for a lookup or a kept value.
class Evaluator {
public:
    /// The arguments must outlive it. If it is `steady`, every product takes the same work.
    Evaluator(const Schedule& schedule, const ProgramForms& forms, bool steady);

    void receive(const Turn& turn, const Uploads& uploads);

    /// Adds query i to group i of the sum, all but an offset for each lane, which it returns. Threads may call it
    /// together.
    [[nodiscard]] std::vector<Row> add(std::span<const Query> queries, ring::Ciphertext& sum, Products& products);

    /// Does so much work to no effect, and says what it did.
    [[nodiscard]] Products idle(const Products& work) const;

    void set_offset(std::size_t step, std::size_t source, Row offset) {
        held(step).offsets[source] = std::move(offset);
    }

    /// Drops what no later step reads.
    void end_step(std::size_t step);

private:
    struct Place {
        std::shared_ptr<const ring::Operand> upload;
        std::size_t serial = 0;    ///< The upload's.
        std::size_t position = 0;  ///< In the upload.
    };
    /// One item's multiplier in one group.
    struct Factor {
        const Place* place;
        std::size_t group;
        Row multiplier;  ///< For each lane, or one value for all.
    };
    /// A form as a sum of powers, each with a multiplier, and a constant.
    struct Sum {
        struct Addend {
            std::size_t step;
            std::size_t source;
            std::size_t power;  ///< Or the number of a digit's item, from 1.
            Row multiplier;     ///< For each lane, or one value for all.
        };
        std::vector<Addend> addends;
        Row constant;
    };
    struct Step {
        std::vector<Place> places;  ///< For each item.
        std::vector<Row> offsets;   ///< For each source. An event's may be empty.
        std::vector<Sum> inputs;    ///< For each source; empty unless it passes.
    };

    [[nodiscard]] Step& held(std::size_t step) { return steps_[step % steps_.size()]; }
    [[nodiscard]] const Step& held(std::size_t step) const { return steps_[step % steps_.size()]; }
    void start_step(std::size_t step);
    [[nodiscard]] Sum sum_of(const Query& query) const;
    void add_comparison(const Comparison& comparison, std::size_t step, Sum& sum) const;
    [[nodiscard]] Row add_factors(Sum sum, std::size_t group, std::vector<Factor>& factors) const;
    void multiply(ring::Ciphertext& sum, std::vector<Factor> factors, Products& products) const;

    const Schedule& schedule_;
    const ProgramForms& forms_;
    bool steady_;
    Layout layout_;
    std::array<Step, 3> steps_;  ///< One that ends in a turn reads the one before, while the next one starts.
    /// For each source in the state, every lane's offset in the last step that the lane ran.
    std::vector<Row> resting_offsets_;
    std::size_t received_ = 0;
};

}  // namespace blindfit::bfv
