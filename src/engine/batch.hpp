#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace blindfit {

inline constexpr std::uint32_t max_lanes = 4096;
inline constexpr std::size_t max_steps = 20000;
/// The lane count changes only at multiples of this many steps.
inline constexpr std::size_t lane_change_steps = 8;

inline constexpr std::size_t max_cuts = 3;

/// All that the model owner learns of a batch.
struct BatchPlan {
    std::uint32_t lanes = 1;  ///< A power of two. The closing step runs on all of them.
    /// For each step, how many of the first lanes still run: powers of two that start at `lanes` and never rise.
    /// There is at least one step.
    std::vector<std::uint32_t> running;

    // These two say how a batch of the bfv engine crosses a line, and change no result.
    bool is_streamed = false;  ///< Its turns travel in pieces, and overlap.
    /// The first lane of each part but the first: rising, and each among the lower counts of `running`.
    std::vector<std::uint32_t> cuts;

    [[nodiscard]] std::size_t steps() const { return running.size(); }
    bool operator==(const BatchPlan&) const = default;
};

/// Throws Error (invalid_message, limit_exceeded) unless a plan from the other party keeps the rules above.
void validate(const BatchPlan& plan);

/// Some neighbouring lanes of a batch, which run as if they were alone.
struct PartPlan {
    std::uint32_t first_lane = 0;
    std::uint32_t lanes = 1;  ///< Its plan may have more, which give no result.
    BatchPlan plan;
};

/// One more than there are cuts. Throws as `validate`.
[[nodiscard]] std::vector<PartPlan> parts_of(const BatchPlan& plan);

inline constexpr std::int32_t no_event = -1;

/// One trace, as the program's inputs.
struct Lane {
    std::vector<std::int32_t> events;  ///< Positions among the model's activities, or no_event.
    bool finished = true;              ///< The closing step's input.

    [[nodiscard]] std::int32_t event_at(std::size_t step) const {
        return step < events.size() ? events[step] : no_event;
    }

    /// The backward pass's last input. An empty trace ends at step 0.
    [[nodiscard]] bool ends_at(std::size_t step) const {
        return finished && step + 1 == (events.empty() ? 1 : events.size());
    }
};

/// How much of the plan's padding the tfhe engine runs. It pays for each step of each lane, so it pads only on request.
enum class Padding : std::uint8_t {
    none,   ///< The model owner learns the number of lanes in use and the length of each.
    steps,  ///< It learns the number of lanes in use.
    all,    ///< It learns the plan alone.
};

/// What lets a server reserve the lanes of a check's batches together. It is empty for a check of one batch.
struct Booking {
    std::string id;  ///< Random.
    std::uint64_t lanes = 0;

    bool operator==(const Booking&) const = default;
};

/// Lanes come longest first, so that each is within `plan.running` at all its events. They may be fewer than planned.
struct Batch {
    BatchPlan plan;
    std::vector<Lane> lanes;
    Padding padding = Padding::all;
    Booking booking;
};

/// For each of the program's outputs: a tally's one total, or a value for each event of the lane.
using LaneOutputs = std::vector<std::vector<std::int64_t>>;

/// As the log owner counts it.
struct Traffic {
    std::uint64_t bytes_sent = 0;
    std::uint64_t bytes_received = 0;
    std::uint64_t rounds = 0;

    Traffic& operator+=(const Traffic& other) {
        bytes_sent += other.bytes_sent;
        bytes_received += other.bytes_received;
        rounds += other.rounds;
        return *this;
    }
    bool operator==(const Traffic&) const = default;
};

struct BatchResult {
    /// One for each lane of the batch. Values are as decrypted and may be out of range: they are judged only when
    /// every batch is done, since stopping early would tell a cheating model owner something about the log.
    std::vector<LaneOutputs> lanes;
    Traffic traffic;
};

}  // namespace blindfit
