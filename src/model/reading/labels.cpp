#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <functional>
#include <map>
#include <set>

#include "core/option.hpp"
#include "core/text.hpp"
#include "model/reading/draft.hpp"

namespace blindfit::model {
namespace {

constexpr std::string_view complete_suffix = "+complete";

/// A label without its "+complete", if it has one after a name.
std::optional<std::string> without_complete(const std::string& label) {
    if (label.size() <= complete_suffix.size() || !ascii_lower(label).ends_with(complete_suffix)) {
        return std::nullopt;
    }
    return normalise_label(label.substr(0, label.size() - complete_suffix.size()));
}

bool is_called(const std::string& name, const std::string& label) {
    return label == name || without_complete(label) == name;
}

/// Whether a label ends in "+" and a word of the XES standard lifecycle.
bool has_lifecycle_suffix(const std::string& label) {
    constexpr std::array words{"assign", "ate_abort", "autoskip", "complete", "manualskip", "pi_abort", "reassign",
                               "resume", "schedule",  "start",    "suspend",  "unknown",    "withdraw"};
    const std::size_t plus = label.rfind('+');
    return plus != std::string::npos && plus > 0 &&
           std::ranges::find(words, ascii_lower(label.substr(plus + 1))) != words.end();
}

bool is_numbered(std::string_view label, std::string_view stem) {
    return label.size() > stem.size() && label.starts_with(stem) &&
           label.find_first_not_of("0123456789", stem.size()) == std::string_view::npos;
}

/// Names that tools and their users give to steps that no log records.
bool looks_silent(const std::string& label) {
    const std::string lower = ascii_lower(label);
    const std::string first_word = lower.substr(0, lower.find_first_of(" _-0123456789"));
    return first_word == "tau" || first_word == "τ" || first_word == "invisible" || first_word == "$invisible$" ||
           first_word == "tausplit" || first_word == "taujoin" || lower == "silent" || is_numbered(lower, "skip_") ||
           is_numbered(lower, "hid_");
}

/// Warns of labels that are spelt differently but have the same `key`.
template <typename Key>
void warn_of_twins(Draft& draft, const Key& key, std::string_view consequence) {
    std::map<std::string, std::vector<std::string>> groups;
    for (const std::string& label : draft.net.activities()) {
        groups[key(label)].push_back(label);
    }
    std::vector<std::string> twins;
    for (const auto& [shared, labels] : groups) {
        if (labels.size() > 1 && !shared.empty()) {
            twins.insert(twins.end(), labels.begin(), labels.end());
        }
    }
    if (!twins.empty()) {
        draft.warn(fmt::format("the labels {} {}", quote_some(twins), consequence));
    }
}

void clean_white_space(Draft& draft) {
    warn_of_twins(draft, normalise_label,
                  "differ only in white space or in how accents are stored, so they count as the same activity");
    for (Transition& transition : draft.net.transitions) {
        transition.label = normalise_label(transition.label.value_or(""));
        if (transition.label->empty()) {
            transition.label.reset();
        }
    }
}

/// The labels that an option names, with or without their "+complete". Each name must match.
std::set<std::string> labels_named(const Draft& draft, const std::vector<std::string>& names, Option option) {
    const std::vector<std::string> activities = draft.net.activities();
    std::set<std::string> named;
    for (const std::string& given : names) {
        const auto matches = std::bind_front(is_called, normalise_label(given));
        if (std::ranges::none_of(activities, matches)) {
            draft.fail(
                compose("no activity is called {}; give {} one of {}", quote(given), option, quote_some(activities)));
        }
        std::ranges::copy_if(activities, std::inserter(named, named.end()), matches);
    }
    return named;
}

void silence(Draft& draft, const std::set<std::string>& labels) {
    for (Transition& transition : draft.net.transitions) {
        if (transition.label && labels.contains(*transition.label)) {
            transition.label.reset();
        }
    }
}

/// It comes before all that looks at the labels together, so that no hidden one changes how the others are read.
void silence_and_hide(Draft& draft, const ModelOptions& options) {
    const std::vector<std::string> all = draft.net.activities();
    const std::set<std::string> silent = labels_named(draft, options.silent_labels, option::silent);
    std::set<std::string> published;
    for (const std::string& name : options.published) {
        // A name that matches exactly must not bring a later step with it.
        const bool is_exact = std::ranges::binary_search(all, normalise_label(name));
        published.merge(is_exact ? std::set{normalise_label(name)} : labels_named(draft, {name}, option::publish));
    }
    std::ranges::copy_if(all, std::back_inserter(draft.hidden), [&](const std::string& label) {
        return !published.empty() && (!published.contains(label) || silent.contains(label));
    });
    silence(draft, silent);
    silence(draft, {draft.hidden.begin(), draft.hidden.end()});
}

void settle_lifecycles(Draft& draft, const ModelOptions& options) {
    std::vector<std::string> labels = draft.net.activities();
    // A visible "tau" has no suffix, and should not decide how the real activities are read.
    std::erase_if(labels, [](const std::string& label) { return looks_silent(label) && !has_lifecycle_suffix(label); });
    if (options.literal_labels || std::ranges::none_of(labels, has_lifecycle_suffix)) {
        return;
    }
    if (std::ranges::all_of(labels, [](const std::string& label) { return without_complete(label).has_value(); })) {
        for (Transition& transition : draft.net.transitions) {
            if (transition.label) {
                transition.label = without_complete(*transition.label).value_or(*transition.label);
            }
        }
        draft.note(compose("dropped the suffix '+complete' from every label; keep it with {}", option::literal_labels));
        return;
    }
    std::erase_if(labels, [](const std::string& label) { return label.find('+') != std::string::npos; });
    draft.lifecycle_labels = labels.empty();
    if (draft.lifecycle_labels) {
        draft.note("the labels read 'activity+lifecycle', so events must match in both name and lifecycle");
    } else {
        draft.warn(
            fmt::format("some labels end in a lifecycle suffix such as '+complete', but not {}; all are "
                        "matched as written, so give the suffix to all or to none",
                        quote_some(labels)));
    }
}

void warn_of_silent_habits(Draft& draft) {
    std::vector<std::string> labels = draft.net.activities();
    const auto has_default_name = [](const std::string& label) {
        return is_numbered(label, "t") || is_numbered(label, "T");
    };
    // Where every transition is called t0, t1 and so on, those are the activities' names.
    const bool default_names_stand_out = !std::ranges::all_of(labels, has_default_name);
    std::erase_if(labels, [&](const std::string& label) {
        return !looks_silent(label) && !(default_names_stand_out && has_default_name(label));
    });
    if (!labels.empty()) {
        draft.warn(
            compose("{} {} silent, but the file does not say so; a step that the log does not record needs {} LABEL",
                    quote_some(labels), labels.size() == 1 ? "looks" : "look", option::silent));
    }
}

}  // namespace

void settle_labels(Draft& draft, const ModelOptions& options) {
    clean_white_space(draft);
    silence_and_hide(draft, options);
    settle_lifecycles(draft, options);
    warn_of_twins(draft, ascii_lower, "differ only in letter case, and count as different activities");
    warn_of_silent_habits(draft);
}

void publish_labels(Draft& draft, const ModelOptions& options) {
    const std::vector<std::string> activities = draft.net.activities();
    std::map<std::string, std::string> public_names;
    for (const auto& [own, shown] : options.public_names) {
        const auto is_own = std::bind_front(is_called, normalise_label(own));
        if (!std::ranges::binary_search(activities, normalise_label(own)) &&
            std::ranges::none_of(draft.hidden, is_own)) {
            draft.fail(fmt::format("no activity is called {}; give a public name to one of {}", quote(own),
                                   quote_some(activities)));
        }
        if (find_invalid_utf8(shown) || normalise_label(shown).empty()) {
            draft.fail(compose("the public name of {} is empty or not UTF-8; to hide the activity, leave it out of {}",
                               quote(own), option::publish));
        }
        public_names[normalise_label(own)] = normalise_label(shown);
    }
    for (Transition& transition : draft.net.transitions) {
        if (const auto found = public_names.find(transition.label.value_or("")); found != public_names.end()) {
            transition.label = found->second;
        }
    }
}

}  // namespace blindfit::model
