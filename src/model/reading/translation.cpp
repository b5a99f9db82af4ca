#include "model/reading/translation.hpp"

#include <fmt/format.h>

#include "core/option.hpp"
#include "model/reduce.hpp"

namespace blindfit::model {

void add_inclusive_block(Draft& draft, const std::string& id, PlaceId from, const std::vector<Branch>& branches,
                         PlaceId to) {
    const auto add = [&](std::string name, const std::vector<PlaceId>& inputs, const std::vector<PlaceId>& outputs) {
        draft.net.transitions.push_back({std::move(name), std::nullopt, arcs_to(inputs), arcs_to(outputs)});
    };
    std::vector<PlaceId> offers;
    PlaceId none_ran{};
    PlaceId some_ran{};
    for (const Branch& branch : branches) {
        const PlaceId offer = offers.emplace_back(draft.add_place(branch.id + ":offered"));
        add(branch.id + ":take", {offer}, {branch.from});
        if (offers.size() == 1) {
            none_ran = offer;
            some_ran = branch.to;
            continue;
        }
        const PlaceId some = draft.add_place(branch.id + ":some");
        add(branch.id + ":also", {some_ran, branch.to}, {some});
        add(branch.id + ":first", {none_ran, branch.to}, {some});
        add(branch.id + ":skip", {some_ran, offer}, {some});
        some_ran = some;
        if (offers.size() < branches.size()) {
            const PlaceId none = draft.add_place(branch.id + ":none");
            add(branch.id + ":skip-too", {none_ran, offer}, {none});
            none_ran = none;
        }
    }
    add(id + ":split", {from}, offers);
    add(id + ":join", {some_ran}, {to});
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

}  // namespace blindfit::model
