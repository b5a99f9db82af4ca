#include "log/labels/label_rules.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "core/option.hpp"
#include "core/text.hpp"
#include "log/labels/activity_map.hpp"
#include "log/labels/near_match.hpp"
#include "log/messages.hpp"

namespace blindfit {
namespace {

/// Adds the first few warnings of one kind to the notes, and counts the rest in the last of them.
class Warnings {
public:
    explicit Warnings(Notes& notes) : notes_(notes) {}

    template <typename Describe>
    void add(const Describe& describe) {
        if (++count_ <= most) {
            notes_.push_back(warning(describe()));
            size_ = notes_.back().text.size();
        } else {
            notes_.back().text.replace(size_, std::string::npos, fmt::format("; and {} more like it", count_ - most));
        }
    }

private:
    static constexpr std::size_t most = 5;
    Notes& notes_;
    std::size_t count_ = 0;
    std::size_t size_ = 0;  ///< Of the last warning, without the count.
};

/// The entries of an option that names activities, and which of them were met in the log.
class Entries {
public:
    void add(std::string_view name, std::string_view value) { values_[normalise_label(name)] = normalise_label(value); }

    const std::string* find(const std::string& name) {
        const auto entry = values_.find(name);
        if (entry == values_.end()) {
            return nullptr;
        }
        met_.insert(name);
        return &entry->second;
    }

    void warn_of_unmet(const Message& option, std::span<const std::string> activities, Notes& notes) const {
        Warnings warnings(notes);
        for (const auto& entry : values_) {
            if (!met_.contains(entry.first)) {
                warnings.add([&] {
                    return compose("{} {} matches no activity of the log{}", option, quote(entry.first),
                                   suggestion(entry.first, activities));
                });
            }
        }
    }

private:
    std::map<std::string, std::string> values_;
    std::set<std::string> met_;
};

/// Whether some activity has both a word that opens work and one that passes.
template <typename Test>
bool follows_opening(std::span<const RawLabel> labels, std::span<const std::string> words, const Test& passes) {
    std::set<std::string_view> opened;
    for (std::size_t at = 0; at < labels.size(); ++at) {
        if (is_opening_word(words[at])) {
            opened.insert(labels[at].activity);
        }
    }
    for (std::size_t at = 0; at < labels.size(); ++at) {
        if (passes(words[at]) && opened.contains(labels[at].activity)) {
            return true;
        }
    }
    return false;
}

/// The standard word for each label. "End" and its like are completions where starts have no other counterpart.
std::vector<std::string> lifecycle_words(std::span<const RawLabel> labels) {
    std::vector<std::string> words;
    for (const RawLabel& label : labels) {
        words.push_back(label.unfinished ? "" : standard_lifecycle(label.lifecycle));
    }
    if (std::ranges::count(words, "complete") == 0 && follows_opening(labels, words, is_closing_word)) {
        std::ranges::replace_if(words, is_closing_word, "complete");
        std::ranges::replace_if(words, is_opening_word, "start");
    }
    return words;
}

bool is_named_with_lifecycle(std::string_view activity) {
    const std::size_t mark = activity.rfind('+');
    return mark != std::string_view::npos && is_lifecycle_word(activity.substr(mark + 1));
}

/// For a log with no completions: whether a start is paired with an unknown word, or every activity has several words.
bool may_count_twice(std::span<const RawLabel> labels, std::span<const std::string> words) {
    const auto is_own = [](const std::string& word) {
        return !word.empty() && !is_opening_word(word) && !is_lifecycle_word(word);
    };
    std::map<std::string_view, std::set<std::string_view>> words_of;
    for (std::size_t at = 0; at < labels.size(); ++at) {
        if (!words[at].empty()) {
            words_of[labels[at].activity].insert(words[at]);
        }
    }
    return (std::ranges::count(words, "start") > 0 && follows_opening(labels, words, is_own)) ||
           std::ranges::all_of(words_of, [](const auto& entry) { return entry.second.size() > 1; });
}

/// Whether events other than completions are to be dropped.
bool keeps_completions_only(std::span<const RawLabel> labels, std::span<const std::string> lifecycles, Notes& notes) {
    std::set<std::string> other_words;
    std::size_t others = 0;
    std::size_t total = 0;
    bool has_completion = false;
    bool has_own_word = false;
    for (std::size_t at = 0; at < labels.size(); ++at) {
        const RawLabel& label = labels[at];
        const std::string& word = lifecycles[at];
        has_completion = has_completion || word == "complete";
        total += label.events;
        if (!word.empty() && word != "complete" && label.events > 0) {
            other_words.insert(ascii_lower(normalise_label(label.lifecycle)));
            has_own_word = has_own_word || !is_lifecycle_word(word);
            others += label.events;
        }
    }
    // Work that was cancelled is no event, even where none has completed.
    has_completion = has_completion || (!has_own_word && std::ranges::count(lifecycles, "ate_abort") > 0);
    if (others > 0) {
        const std::string words = quote_some(std::vector(other_words.begin(), other_words.end()), 5);
        if (!has_completion && may_count_twice(labels, lifecycles)) {
            notes.push_back(
                warning(compose("kept all {} events, so work may count both when it starts and when it ends (lifecycle "
                                "{}); write 'complete' for its end, or accept them with {}",
                                total, words, option::lifecycle.with("all"))));
            return false;
        }
        // A word of the log's own, such as "done", may be another way to say "complete".
        const bool doubtful = has_completion && has_own_word;
        notes.push_back(
            {doubtful ? Note::Level::warning : Note::Level::note,
             has_completion
                 ? compose("dropped {} of {} events that are not completions (lifecycle {}); keep them with {}", others,
                           total, words, option::lifecycle.with("all"))
                 : fmt::format("kept every event, as none has the lifecycle 'complete' (found {})", words)});
    }
    return has_completion;
}

std::vector<std::string> normalised_activities(std::span<const RawLabel> labels, Notes& notes) {
    std::vector<std::string> activities;
    std::map<std::string, std::string_view> first_spelling;
    std::set<std::string_view> seen;
    Warnings merges(notes);
    for (const RawLabel& label : labels) {
        activities.push_back(normalise_label(label.activity));
        const std::string_view first = first_spelling.try_emplace(activities.back(), label.activity).first->second;
        if (first != label.activity && seen.insert(label.activity).second) {
            merges.add([&] {
                return fmt::format(
                    "{} and {} differ only in white space or in how accents are stored, and count as one activity",
                    quote(first), quote(label.activity));
            });
        }
    }
    return activities;
}

/// For each name in the result, the events under each of the log's own names.
using EventsByName = std::map<std::string, std::map<std::string, std::size_t>>;

LogNames log_names_of(EventsByName events, const LogOptions& options) {
    LogNames all;
    for (const auto& [from, to] : options.activity_map) {
        if (is_ignore_mark(to)) {
            events[std::string(ignore_mark)][normalise_label(from)] = 0;
        } else if (auto& own = events[normalise_label(to)]; own.empty()) {
            // An activity that no case has is still called by the map's name where it is skipped.
            own[normalise_label(from)] = 0;
        }
    }
    for (const auto& entry : events) {
        const auto& own = entry.second;
        if (own.size() > 1 || !own.contains(entry.first)) {
            std::vector<std::string>& names = all[entry.first];
            std::ranges::transform(own, std::back_inserter(names), [](const auto& each) { return each.first; });
            std::ranges::stable_sort(names, std::greater(), [&](const std::string& name) { return own.at(name); });
        }
    }
    return all;
}

}  // namespace

NamedLabels apply_label_rules(std::span<const RawLabel> labels, const LogOptions& options, Notes& notes) {
    Entries ignored;
    for (const std::string& name : options.ignored_activities) {
        ignored.add(name, "");
    }
    Entries renamed;
    for (const auto& [from, to] : options.activity_map) {
        if (normalise_label(to).empty() || find_invalid_utf8(to)) {
            throw Error(ErrorCode::invalid_usage, compose("{} gives {} no usable name; to drop it, use {}",
                                                          option::activity_map, quote(from), option::ignore_activity));
        }
        renamed.add(from, to);
    }
    const std::vector<std::string> activities = normalised_activities(labels, notes);
    const std::vector<std::string> words = lifecycle_words(labels);
    const bool wants_completions = options.lifecycle == Lifecycle::complete;
    const bool completions_only = wants_completions && keeps_completions_only(labels, words, notes);

    std::vector<std::optional<std::string>> names(labels.size());
    std::size_t ignored_events = 0;
    std::size_t events_that_map_ignores = 0;
    std::size_t renamed_events = 0;
    std::size_t dropped_events = 0;
    EventsByName events_by_name;
    for (std::size_t at = 0; at < labels.size(); ++at) {
        const std::string& activity = activities[at];
        const std::string word = labels[at].unfinished ? "start" : words[at];
        std::string suffix;
        if (options.lifecycle == Lifecycle::label && !(word.empty() && is_named_with_lifecycle(activity))) {
            suffix = '+' + (word.empty() ? "complete" : normalise_label(labels[at].lifecycle));
        }
        // An entry may name the activity with its suffix or without.
        const bool is_ignored = ignored.find(activity + suffix) != nullptr || ignored.find(activity) != nullptr;
        const std::string* new_label = renamed.find(activity + suffix);
        const std::string* new_activity = renamed.find(activity);
        if ((completions_only && !word.empty() && word != "complete") || (wants_completions && labels[at].unfinished)) {
            dropped_events += labels[at].events;
            continue;
        }
        if (is_ignored) {
            ignored_events += labels[at].events;
            continue;
        }
        const std::string* entry = new_label != nullptr ? new_label : new_activity;
        if (entry != nullptr && is_ignore_mark(*entry)) {
            events_that_map_ignores += labels[at].events;
            continue;
        }
        renamed_events += entry != nullptr ? labels[at].events : 0;
        names[at] = new_label != nullptr ? *new_label : (new_activity != nullptr ? *new_activity : activity) + suffix;
        if (!options.activity_map.empty()) {
            events_by_name[*names[at]][activity + suffix] += labels[at].events;
        }
    }
    const auto note_events = [&](const Option& option, std::string_view verb, std::size_t events) {
        if (events > 0) {
            notes.push_back(remark(compose("{} {} {}", option, verb, counted(events, "event"))));
        }
    };
    note_events(option::ignore_activity, "dropped", ignored_events);
    note_events(option::activity_map, "dropped", events_that_map_ignores);
    note_events(option::activity_map, "renamed", renamed_events);
    ignored.warn_of_unmet(option::ignore_activity, activities, notes);
    renamed.warn_of_unmet(compose("the {} entry", option::activity_map), activities, notes);
    return {std::move(names), log_names_of(std::move(events_by_name), options),
            dropped_events + ignored_events + events_that_map_ignores};
}

void note_similar_activities(std::span<const std::string> activities, Notes& notes) {
    std::map<std::string, std::string_view> first_spelling;
    Warnings warnings(notes);
    for (const std::string& activity : activities) {
        const std::string_view first = first_spelling.try_emplace(fold_case(activity), activity).first->second;
        if (first != activity) {
            warnings.add([&] {
                return compose("{} and {} differ only in letter case and count as two activities (join them with {})",
                               quote(first), quote(activity), option::activity_map);
            });
        }
        if (is_missing_value(activity)) {
            warnings.add([&] {
                return compose("{} counts as an activity, but may stand for a missing one (drop it with {})",
                               quote(activity), option::ignore_activity);
            });
        }
    }
}

}  // namespace blindfit
