#include "engine/bfv/common/timetable.hpp"

#include <algorithm>
#include <numeric>

namespace blindfit::bfv {
namespace {

constexpr std::uint64_t never = UINT64_MAX / 2;
constexpr LineModel planned_line;

std::uint64_t time_alone(const Leg& leg) {
    const std::uint64_t up = planned_line.microseconds_for(leg.bytes_up());
    const std::uint64_t down =
        planned_line.microseconds_for(leg.bytes_down()) + leg.downloads * LineClock::work_on(leg);
    return planned_line.round_trip_microseconds + up + down;
}

std::uint64_t time_between(std::uint64_t start, std::uint64_t end) {
    return end - std::min(start, end);
}

}  // namespace

Timetable::Timetable(const Shape& shape, const BatchPlan& plan) : is_streamed_(plan.is_streamed) {
    for (const Strand& strand : strands_of(shape, plan)) {
        Track& track = tracks_.emplace_back(Track{Course(strand)});
        std::uint64_t legs = 0;
        for (; const std::optional<Leg> leg = track.course.leg(); track.course.advance()) {
            track.time_left += time_alone(*leg);
            bytes_up_left_ += leg->bytes_up();
            bytes_down_left_ += leg->bytes_down();
            rounds_ = std::max(rounds_, ++legs);
        }
        track.course.rewind();
        bytes_of_shares_ += track.course.bytes_of_shares();
    }
}

/// Small pieces let a leg overlap with the next. Large ones take fewer messages, and have work for more threads.
std::uint64_t Timetable::piece_bytes(std::uint64_t message_bytes) const {
    return is_streamed_ ? std::clamp<std::uint64_t>(message_bytes / 8, 64U << 10U, 256U << 10U) : never;
}

/// Null if what the upload needs has not been asked for yet.
const Timetable::Arrival* Timetable::arrival_for(const Track& track, std::size_t upload) const {
    const std::optional<std::size_t> needed = track.course.downloads_behind(upload);
    if (!needed) {
        return track.answered ? nullptr : &track.arrivals.back();
    }
    const auto found = std::ranges::lower_bound(track.arrivals, *needed, {}, &Arrival::downloads);
    return found == track.arrivals.end() ? nullptr : &*found;
}

std::size_t Timetable::downloads_that_fit(const Leg& leg, std::uint64_t start, std::uint64_t deadline) const {
    const std::uint64_t each = download_bytes(leg.layout.size);
    const std::uint64_t travel = planned_line.microseconds_for(each);
    return std::min({std::uint64_t{leg.downloads}, piece_bytes(leg.bytes_down()) / each,
                     time_between(std::max(start, clock_.server_free), deadline) / (travel + LineClock::work_on(leg)),
                     time_between(clock_.downlink_free, deadline) / travel});
}

/// The next uploads of a strand, as far as they can be made and leave the uplink by the deadline.
std::optional<Timetable::Choice> Timetable::push(const Track& track, std::uint64_t deadline) const {
    const std::optional<Leg> leg = track.course.leg();
    const Arrival* arrival = leg ? arrival_for(track, track.uploads_sent) : nullptr;
    if (arrival == nullptr) {
        return std::nullopt;
    }
    const std::uint64_t start = std::max(clock_.uplink_free, arrival->time);
    const std::size_t items_sent = track.uploads_sent * leg->layout.items_per_upload();
    const auto items_in = [&](std::size_t uploads) {
        return std::min(leg->items - items_sent, uploads * leg->layout.items_per_upload());
    };
    const auto end_of = [&](std::size_t uploads) {
        return start + planned_line.microseconds_for(leg->layout.bytes_up(items_in(uploads)));
    };
    const std::uint64_t most_bytes = piece_bytes(leg->bytes_up());
    std::size_t uploads = 1;
    if (end_of(uploads) > deadline) {
        return std::nullopt;
    }
    for (; track.uploads_sent + uploads < leg->uploads(); ++uploads) {
        const Arrival* const later = arrival_for(track, track.uploads_sent + uploads);
        if (later == nullptr || later->time > start || end_of(uploads + 1) > deadline ||
            leg->layout.bytes_up(items_in(uploads + 1)) > most_bytes) {
            break;
        }
        arrival = later;
    }
    Beat beat{.replies_needed = arrival->replies,
              .piece = {leg->layout, items_in(uploads), 0, leg->products_each},
              .first_upload = track.uploads_sent,
              .begins_request = track.uploads_sent == 0,
              .ends_request = track.uploads_sent + uploads >= leg->uploads()};
    beat.piece.downloads = beat.ends_request ? downloads_that_fit(*leg, end_of(uploads), deadline) : 0;
    beat.ends_reply = beat.ends_request && beat.piece.downloads == leg->downloads;
    return Choice{beat, start};
}

/// The next downloads of a strand. They are asked for a little before the downlink runs dry.
std::optional<Timetable::Choice> Timetable::pull(const Track& track, std::uint64_t deadline) const {
    constexpr std::uint64_t ahead = 80'000;
    if (!track.answered) {
        return std::nullopt;
    }
    const Leg& leg = *track.answered;
    const std::uint64_t start = std::max(clock_.uplink_free, time_between(ahead, clock_.downlink_free));
    const std::size_t left = leg.downloads - track.downloads_sent;
    const std::size_t downloads = std::min(left, downloads_that_fit(leg, start, deadline));
    const Beat beat{.piece = {leg.layout, 0, downloads, leg.products_each},
                    .first_download = track.downloads_sent,
                    .ends_reply = downloads == left};
    return downloads > 0 ? std::optional(Choice{beat, start}) : std::nullopt;
}

std::optional<Beat> Timetable::next() {
    std::vector<std::size_t> by_urgency(tracks_.size());
    std::iota(by_urgency.begin(), by_urgency.end(), 0);
    std::ranges::stable_sort(by_urgency, std::greater(), [&](std::size_t each) { return tracks_[each].time_left; });
    const std::uint64_t line_time_left = planned_line.microseconds_for(std::max(bytes_up_left_, bytes_down_left_));
    std::optional<Choice> best;
    std::uint64_t deadline = never;
    for (const std::size_t strand : by_urgency) {
        const Track& track = tracks_[strand];
        for (const std::optional<Choice>& choice : {pull(track, deadline), push(track, deadline)}) {
            if (choice && (!best || choice->start < best->start)) {
                best = choice;
                best->beat.strand = strand;
            }
        }
        if (is_streamed_ && best && 2 * track.time_left > 3 * line_time_left) {
            deadline = std::min(deadline, best->start);
        }
    }
    return best ? std::optional(take(*best)) : std::nullopt;
}

Beat Timetable::take(Choice choice) {
    Beat& beat = choice.beat;
    Track& track = tracks_[beat.strand];
    track.uploads_sent += beat.piece.uploads();
    if (beat.ends_request) {
        track.answered = track.course.leg();
        track.course.advance();
        track.uploads_sent = track.downloads_sent = 0;
        track.arrivals.clear();
    }
    track.downloads_sent += beat.piece.downloads;
    if (beat.ends_reply) {
        track.time_left -= time_alone(track.answered.value());
        track.answered.reset();
    }
    bytes_up_left_ -= beat.piece.bytes_up();
    bytes_down_left_ -= beat.piece.bytes_down();

    beat.number = beats_++;
    beat.is_last = std::ranges::all_of(tracks_, [](const Track& each) { return each.time_left == 0; });
    beat.bytes_of_shares = beat.is_last ? bytes_of_shares_ : 0;
    // After a broken link only the last reply can be had again, so no other may be missing when that is paid for.
    replies_needed_ = beat.is_last ? beat.number : std::max(replies_needed_, beat.replies_needed);
    beat.replies_needed = replies_needed_;
    const std::uint64_t arrival = clock_.carry(beat, choice.start);
    if (beat.piece.downloads > 0 || beat.ends_reply) {
        track.arrivals.push_back({track.downloads_sent, beats_, arrival});
    }
    return beat;
}

}  // namespace blindfit::bfv
