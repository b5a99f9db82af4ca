#include "model/reading/draft.hpp"

#include <fmt/format.h>

#include "core/option.hpp"
#include "core/text.hpp"

namespace blindfit::model {
namespace {

constexpr std::size_t max_listed = 10;

template <typename Describe>
std::string list_first(std::size_t count, const Describe& describe) {
    std::string text;
    for (std::size_t i = 0; i < std::min(count, max_listed); ++i) {
        text += (i == 0 ? "" : ", ") + describe(i);
    }
    return count > max_listed ? fmt::format("{} and {} more", text, count - max_listed) : text;
}

}  // namespace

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
    const std::string list = list_first(candidates.size(), [&](std::size_t i) {
        const std::string name = normalise_label(candidates[i].name);
        return quote(candidates[i].id) + (name.empty() ? "" : " (" + quote(name) + ")");
    });
    if (!options.net) {
        draft.fail(compose("holds more than one {}: {}; choose one with {}", kind, list, option::net));
    }
    draft.fail(compose("{} {} is called {}; give {} an id or name that singles out one of {}",
                       matches.empty() ? "no" : "more than one", kind, quote(*options.net), option::net, list));
}

}  // namespace blindfit::model
