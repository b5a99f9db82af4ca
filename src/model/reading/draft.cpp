#include "model/reading/draft.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "core/option.hpp"
#include "core/text.hpp"
#include "model/reduce.hpp"

namespace blindfit::model {

constexpr std::size_t max_candidates_listed = 10;

void Draft::fail(const Message& problem, ErrorCode code) const {
    Origin{name, FileKind::model}.refuse(0, problem, code);
}

void Draft::note(const Message& text) {
    notes.push_back({Note::Level::note, compose("{}: {}", printable(name), text)});
}

void Draft::warn(const Message& text) {
    notes.push_back({Note::Level::warning, compose("{}: {}", printable(name), text)});
}

PlaceId Draft::add_place(std::string id) {
    net.places.push_back({std::move(id)});
    return static_cast<PlaceId>(net.places.size() - 1);
}

void Draft::add_silent(std::string id, const std::vector<PlaceId>& inputs, const std::vector<PlaceId>& outputs) {
    net.transitions.push_back({std::move(id), std::nullopt, arcs_to(inputs), arcs_to(outputs)});
}

void add_inclusive_block(Draft& draft, const std::string& id, PlaceId from, const std::vector<Branch>& branches,
                         PlaceId to) {
    std::vector<PlaceId> offers;
    PlaceId none_ran{};
    PlaceId some_ran{};
    for (const Branch& branch : branches) {
        const PlaceId offer = offers.emplace_back(draft.add_place(branch.id + ":offered"));
        draft.add_silent(branch.id + ":take", {offer}, {branch.from});
        if (offers.size() == 1) {
            none_ran = offer;
            some_ran = branch.to;
            continue;
        }
        const PlaceId some = draft.add_place(branch.id + ":some");
        draft.add_silent(branch.id + ":also", {some_ran, branch.to}, {some});
        draft.add_silent(branch.id + ":first", {none_ran, branch.to}, {some});
        draft.add_silent(branch.id + ":skip", {some_ran, offer}, {some});
        some_ran = some;
        if (offers.size() < branches.size()) {
            const PlaceId none = draft.add_place(branch.id + ":none");
            draft.add_silent(branch.id + ":skip-too", {none_ran, offer}, {none});
            none_ran = none;
        }
    }
    draft.add_silent(id + ":split", {from}, offers);
    draft.add_silent(id + ":join", {some_ran}, {to});
}

void settle_translation(Draft& draft, const ModelOptions& options) {
    settle_labels(draft, options);
    if (!options.initial_marking.empty() || !options.final_marking.empty()) {
        draft.fail(compose("a {} model has no places to mark; leave out {} and {}", draft.format,
                           option::initial_marking, option::final_marking));
    }
    if (draft.net.activities().empty()) {
        draft.fail(compose("the model has no visible activity; name its tasks{}",
                           draft.silent_events.empty() ? "" : compose(", or give {}", option::visible_events)));
    }
}

std::string Candidate::describe() const {
    const std::string shown = normalise_label(name);
    return quote(id) + (shown.empty() ? "" : " (" + quote(shown) + ")");
}

std::string list_some(std::span<const std::string> items, std::size_t most, std::string_view gap,
                      std::string_view last_gap) {
    return items.size() <= most
               ? fmt::to_string(fmt::join(items, gap))
               : fmt::format("{}{}and {} more", fmt::join(items.first(most), gap), last_gap, items.size() - most);
}

std::size_t choose(const Draft& draft, const std::vector<Candidate>& candidates, std::string_view kind,
                   const ModelOptions& options) {
    if (candidates.empty()) {
        draft.fail(fmt::format("holds no {} with any content; export the model again", kind));
    }
    if (!options.net && candidates.size() == 1) {
        return 0;
    }
    std::vector<std::size_t> by_id;
    std::vector<std::size_t> by_name;
    for (std::size_t i = 0; options.net && i < candidates.size(); ++i) {
        if (candidates[i].id == *options.net) {
            by_id.push_back(i);
        } else if (normalise_label(candidates[i].name) == normalise_label(*options.net)) {
            by_name.push_back(i);
        }
    }
    const std::vector<std::size_t>& matches = by_id.empty() ? by_name : by_id;
    if (matches.size() == 1) {
        return matches[0];
    }
    std::vector<std::string> entries(candidates.size());
    std::ranges::transform(candidates, entries.begin(), &Candidate::describe);
    const std::string list = list_some(entries, max_candidates_listed, ", ", " ");
    if (!options.net) {
        draft.fail(compose("holds more than one {}: {}; choose one with {}", kind, list, option::net));
    }
    draft.fail(compose("{} {} is called {}; give {} an id or name that singles out one of {}",
                       matches.empty() ? "no" : "more than one", kind, quote(*options.net), option::net, list));
}

}  // namespace blindfit::model
