#include "nets/nets.hpp"

#include <algorithm>
#include <map>
#include <sstream>

#include "engine/both_parties/both_parties.hpp"
#include "serving/prepared_model.hpp"

namespace blindfit::testing {
namespace {

template <typename Item>
std::size_t position_or_append(std::vector<Item>& items, const Item& item) {
    const auto position = static_cast<std::size_t>(std::ranges::find(items, item) - items.begin());
    if (position == items.size()) {
        items.push_back(item);
    }
    return position;
}

std::vector<Arc> arcs_from(const std::string& text, Labels& places) {
    std::map<PlaceId, int> weights;
    std::istringstream words(text);
    for (std::string word; words >> word;) {
        ++weights[static_cast<PlaceId>(position_or_append(places, word))];
    }
    std::vector<Arc> arcs;
    arcs.reserve(weights.size());
    for (const auto& [place, weight] : weights) {
        arcs.push_back({place, weight});
    }
    return arcs;
}

}  // namespace

PetriNet make_net(const std::string& transitions, const std::string& initial, const std::string& final) {
    PetriNet net;
    Labels places;
    std::istringstream parts(transitions);
    for (std::string label, rest; std::getline(parts >> std::ws, label, ':') && std::getline(parts, rest, ';');) {
        const std::size_t arrow = rest.find("->");
        net.transitions.push_back(
            {"t" + std::to_string(net.transitions.size()), label == "_" ? std::nullopt : std::optional(label),
             arcs_from(rest.substr(0, arrow), places), arcs_from(rest.substr(arrow + 2), places)});
    }
    const std::vector<Arc> first = arcs_from(initial, places);
    const std::vector<Arc> last = arcs_from(final, places);
    for (const std::string& id : places) {
        net.places.push_back({id});
    }
    for (const Arc& arc : first) {
        net.places[index_of(arc.place)].initial_tokens = arc.weight;
    }
    for (const Arc& arc : last) {
        net.places[index_of(arc.place)].final_tokens = arc.weight;
    }
    validate(net, "test net");
    return net;
}

Labels letters(const std::string& text) {
    Labels labels;
    for (const char letter : text) {
        labels.emplace_back(1, letter);
    }
    return labels;
}

EventLog make_log(const std::vector<Labels>& traces) {
    EventLog log{.name = "test log"};
    for (const Labels& labels : traces) {
        Trace trace;
        for (const std::string& label : labels) {
            trace.push_back(static_cast<ActivityId>(position_or_append(log.activities, label)));
        }
        log.cases.push_back(
            {std::to_string(log.cases.size()), static_cast<std::uint32_t>(position_or_append(log.variants, trace))});
    }
    return log;
}

std::vector<std::int32_t> events_of(const PetriNet& net, const Labels& trace) {
    const Labels activities = net.activities();
    std::vector<std::int32_t> events;
    for (const std::string& label : trace) {
        const auto found = std::ranges::find(activities, label);
        events.push_back(found == activities.end() ? no_event : static_cast<std::int32_t>(found - activities.begin()));
    }
    return events;
}

CompiledModel compile_to_align(const PetriNet& net, Disclosure disclosure) {
    return compile_model(net, {.disclosure = disclosure, .method = Method::alignments});
}

CheckResult check_with(const CompiledModel& model, const EventLog& log, CheckOptions options) {
    options.method = model.method;
    const ModelDescription description = describe(model, "test net", "");
    validate(description);
    Check check(log, description, {.check = options});
    const auto program = std::make_shared<const Program>(model.program);
    for (const std::size_t batch : check.pending()) {
        check.accept(batch, run_both_parties(options.engine, program, check.batches()[batch]));
    }
    return check.finish();
}

CheckResult finished(Check check, std::vector<LaneOutputs> lanes) {
    check.accept(0, {std::move(lanes)});
    return check.finish();
}

}  // namespace blindfit::testing

std::ostream& blindfit::operator<<(std::ostream& out, const TokenCounts& counts) {
    return out << "p=" << counts.produced << " c=" << counts.consumed << " m=" << counts.missing
               << " r=" << counts.remaining;
}
