#pragma once

#include <optional>
#include <vector>

#include "engine/bfv/common/picks.hpp"
#include "engine/bfv/common/schedule.hpp"

namespace blindfit::bfv {

/// What runs on its own within a batch: circuits or a walk, on some of the lanes.
struct Strand : PartPlan {
    Shape shape;  ///< With no referee.
    bool is_referee = false;

    [[nodiscard]] bool walks() const { return shape.walk_states > 0; }
};

/// The plan's parts in their order, and then any referee, on all lanes. Throws Error (invalid_message, limit_exceeded).
[[nodiscard]] std::vector<Strand> strands_of(const Shape& shape, const BatchPlan& plan);

/// A Turn or a Pick, as the line sees it.
struct Leg {
    Layout layout;
    std::size_t items = 0;
    std::size_t downloads = 0;
    std::size_t products_each = 0;  ///< For a download. Known only for a walk.

    [[nodiscard]] std::size_t uploads() const { return layout.uploads(items); }
    [[nodiscard]] std::uint64_t bytes_up() const { return layout.bytes_up(items); }
    [[nodiscard]] std::uint64_t bytes_down() const { return std::uint64_t{downloads} * download_bytes(layout.size); }
};

[[nodiscard]] inline Leg leg_of(const Turn& turn) {
    return {turn.layout, turn.items, turn.downloads};
}
[[nodiscard]] inline Leg leg_of(const Pick& pick) {
    return {pick.layout, pick.items(), pick.downloads(), pick.uploads()};
}

/// Goes through the legs of a strand.
class Course {
public:
    explicit Course(const Strand& strand);

    /// Absent after the last.
    [[nodiscard]] std::optional<Leg> leg() const;
    void advance();
    void rewind();

    /// How many downloads of the leg before are needed to make an upload of this one, if fewer than all will do.
    [[nodiscard]] std::optional<std::size_t> downloads_behind(std::size_t upload) const;

    /// Of the model owner's shares of the results.
    [[nodiscard]] std::uint64_t bytes_of_shares() const { return bytes_of_shares_; }

private:
    std::optional<Picks> picks_;
    std::vector<Schedule> passes_;
    std::size_t position_ = 0;  ///< Among the picks or the passes.
    std::optional<Turn> turn_;
    std::optional<Turn> before_;  ///< Within the pass.
    std::uint64_t bytes_of_shares_ = 0;
};

}  // namespace blindfit::bfv
