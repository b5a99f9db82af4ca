#include "log/order/event_sorter.hpp"

namespace blindfit {

double seconds_between(const Instant& from, const Instant& to) {
    return static_cast<double>(to.seconds) - static_cast<double>(from.seconds) +
           (to.nanoseconds - from.nanoseconds) / 1e9;
}

bool is_midnight(const Instant& time) {
    return time.nanoseconds == 0 && clock_of(time) == 0;
}

bool is_day_and_time_on_it(const Instant& one, const Instant& other) {
    return one.has_clock != other.has_clock && one != other && day_of(one) == day_of(other);
}

int time_step(const TimedEvent& first, const TimedEvent& second) {
    if (first.time == no_time || second.time == no_time || is_day_and_time_on_it(first.time, second.time)) {
        return 0;
    }
    const double gap = seconds_between(first.time, second.time);
    const bool starts_differ = gap * (gap - second.hints.duration + first.hints.duration) < 0;
    return starts_differ || gap == 0 ? 0 : gap > 0 ? 1 : -1;
}

void FileOrder::see_row(const Instant& time) {
    rises_ += last_ != no_time && time > last_ ? 1 : 0;
    falls_ += last_ != no_time && time < last_ ? 1 : 0;
    last_ = time;
    ++times_;
    has_seconds_ = has_seconds_ || time.seconds % 60 != 0;
    has_24_hours_ = has_24_hours_ || (clock_of(time) > 0 && clock_of(time) < 3600) || clock_of(time) >= 13 * 3600;
    if (time.has_clock && clock_of(time) % 3600 == 0) {
        ++(is_midnight(time) ? midnights_ : full_hours_);
    }
}

void FileOrder::see_neighbours(const TimedEvent& first, const TimedEvent& second) {
    const int step = time_step(first, second);
    ++(step > 0 ? forward_ : step < 0 ? backward_ : tied_);
    const long double agreement = step * (second.hints.rank - first.hints.rank);
    ranks_with_ += agreement > 0 ? 1 : 0;
    ranks_against_ += agreement < 0 ? 1 : 0;
}

FileOrder::Direction FileOrder::direction() const {
    constexpr std::size_t clear_majority = 20;
    const bool falls_throughout = falls_ > 0 && rises_ == 0;
    if (forward_ + backward_ == 0) {
        // The cases may be listed newest first and their events not.
        return falls_throughout ? Direction::unsorted : Direction::oldest_first;
    }
    if (forward_ >= clear_majority * backward_) {
        return Direction::oldest_first;
    }
    // A few late rows among many ties do not turn a file round.
    const bool enough = falls_throughout || clear_majority * backward_ >= tied_;
    const bool is_ranked = !rules_.order_column.empty() && !rules_.order_is_guess;
    return enough && !is_ranked && backward_ >= clear_majority * forward_ ? Direction::newest_first
                                                                          : Direction::unsorted;
}

}  // namespace blindfit
