#pragma once

#include <optional>
#include <vector>

#include "engine/bfv/common/beat.hpp"

namespace blindfit::bfv {

/// The beats of a batch, in their one order. It sees the shape and the plan and nothing else, which is why messages
/// betray nothing else. Both parties work it out, so all of it is part of the wire format.
///
/// It plays the batch through on the default LineModel, and always takes the beat that could leave first. A strand that
/// would outlast all the bytes by half even alone is not kept waiting: the others' pieces are cut to fit into its round
/// trips.
class Timetable {
public:
    /// Throws Error (invalid_message, limit_exceeded) if either argument is malformed.
    Timetable(const Shape& shape, const BatchPlan& plan);

    /// Absent after the last.
    [[nodiscard]] std::optional<Beat> next();

    /// The most legs of any strand.
    [[nodiscard]] std::uint64_t rounds() const { return rounds_; }
    [[nodiscard]] std::uint64_t bytes_of_shares() const { return bytes_of_shares_; }

private:
    /// That of a piece of a reply.
    struct Arrival {
        std::size_t downloads = 0;  ///< So far.
        std::uint32_t replies = 0;
        std::uint64_t time = 0;
    };
    struct Track {
        Course course;  ///< At the request that is under way.
        std::size_t uploads_sent = 0;
        std::optional<Leg> answered;  ///< The leg before, until its reply is over.
        std::size_t downloads_sent = 0;
        std::vector<Arrival> arrivals{{}};  ///< Of the latest reply.
        std::uint64_t time_left = 0;        ///< If it had the line to itself.
    };
    struct Choice {
        Beat beat;
        std::uint64_t start = 0;
    };

    [[nodiscard]] std::uint64_t piece_bytes(std::uint64_t message_bytes) const;
    [[nodiscard]] const Arrival* arrival_for(const Track& track, std::size_t upload) const;
    [[nodiscard]] std::optional<Choice> push(const Track& track, std::uint64_t deadline) const;
    [[nodiscard]] std::optional<Choice> pull(const Track& track, std::uint64_t deadline) const;
    [[nodiscard]] std::size_t downloads_that_fit(const Leg& leg, std::uint64_t start, std::uint64_t deadline) const;
    [[nodiscard]] Beat take(Choice choice);

    bool is_streamed_;
    std::vector<Track> tracks_;
    LineClock clock_;
    std::uint64_t bytes_up_left_ = 0;
    std::uint64_t bytes_down_left_ = 0;
    std::uint64_t bytes_of_shares_ = 0;
    std::uint64_t rounds_ = 0;
    std::uint32_t beats_ = 0;
    std::uint32_t replies_needed_ = 0;
};

}  // namespace blindfit::bfv
