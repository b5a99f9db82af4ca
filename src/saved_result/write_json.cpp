#include <algorithm>
#include "check/log_json.hpp"
#include "deviations/deviations.hpp"
#include "deviations/orders.hpp"
#include "options/settings.hpp"
#include "saved_result/result_members.hpp"

namespace blindfit {
namespace {

void add_counts(JsonObject& object, const std::optional<TokenCounts>& counts) {
    const auto counter = [&](std::int64_t TokenCounts::*member) {
        return counts ? json_of((*counts).*member) : JsonText();
    };
    object.add("produced_tokens", counter(&TokenCounts::produced))
        .add("consumed_tokens", counter(&TokenCounts::consumed))
        .add("missing_tokens", counter(&TokenCounts::missing))
        .add("remaining_tokens", counter(&TokenCounts::remaining));
}

/// The members that a variant and each of its cases have alike.
JsonObject outcome_of(const CheckResult& result, const VariantResult& variant) {
    JsonObject object;
    object.add("trace_is_fit", variant.is_fit).add("trace_fitness", variant.fitness);
    add_counts(object, variant.counts);
    object.add("unknown_events", variant.unknown_events)
        .add("ongoing", variant.ongoing)
        .add("deviating_events", variant.deviating_events);
    if (result.method == Method::track) {
        object.add("deviating_kinds", variant.deviating_events ? json_of(deviating_kinds(variant)) : JsonText());
    }
    if (result.method == Method::alignments) {
        object.add("cost", variant.aligned ? json_of(variant.aligned->cost) : JsonText())
            .add("optimal", variant.aligned ? json_of(variant.aligned->optimal()) : JsonText());
    }
    if (result.method != Method::replay) {
        const auto name = [&](std::uint32_t activity) -> std::string_view { return result.model_activities[activity]; };
        object.add("next_activities",
                   variant.next_activities ? json_array(*variant.next_activities, name) : JsonText());
    }
    return object;
}

JsonText moves_json(const CheckResult& result, const std::vector<AlignedMove>& moves) {
    return json_array(moves, [&](const AlignedMove& move) {
        const JsonText name = json_of(result.activity_of(move));
        std::vector sides{move.kind == AlignedMove::Kind::model ? JsonText() : name,
                          move.kind == AlignedMove::Kind::log ? JsonText() : name};
        std::ranges::transform(move.alternatives, std::back_inserter(sides),
                               [&](std::uint32_t other) { return json_of(result.model_activities[other]); });
        return sides;
    });
}

JsonText finding_json(const Finding& finding) {
    return JsonObject()
        .add("position", finding.position)
        .add("activity", finding.activity)
        .add("kind", kind_name(finding.kind))
        .add("detail", finding.detail)
        .finish();
}

JsonText cause_json(const Cause& cause) {
    return members_of(cause).finish();
}

JsonText evidence_json(const Evidence& evidence) {
    return JsonObject()
        .add("version", evidence.version)
        .add("time", evidence.time)
        .add("log_name", evidence.log_name)
        .add("log_sha256", evidence.log_sha256)
        .add("model_name", evidence.model_name)
        .add("model_fingerprint", evidence.model_fingerprint)
        .add("options", evidence.options)
        .finish();
}

JsonText net_json(const NetFigures& figures) {
    std::size_t index = 0;
    const auto place_json = [&](const Place& place) {
        const std::size_t at = index++;
        return JsonObject()
            .add("id", place.id)
            .add("initial_tokens", place.initial_tokens)
            .add("final_tokens", place.final_tokens)
            .add("missing_tokens", figures.missing[at])
            .add("remaining_tokens", figures.remaining[at])
            .finish();
    };
    const auto arc_json = [](const Arc& arc) {
        return JsonObject().add("place", index_of(arc.place)).add("weight", arc.weight).finish();
    };
    const auto transition_json = [&](const Transition& transition) {
        return JsonObject()
            .add("id", transition.id)
            .add("label", transition.label)
            .add("inputs", json_array(transition.inputs, arc_json))
            .add("outputs", json_array(transition.outputs, arc_json))
            .finish();
    };
    return JsonObject()
        .add("token_cap", figures.token_cap)
        .add_lines("places", figures.net.places, place_json)
        .add_lines("transitions", figures.net.transitions, transition_json)
        .finish();
}

}  // namespace

JsonText json_of(const Note& note) {
    const std::string_view level = note.level == Note::Level::warning ? "warning" : "note";
    return JsonObject().add("level", level).add("text", note.text).finish();
}

JsonText json_of(const Learnt& learnt) {
    return JsonObject().add("model_owner", learnt.model_owner).add("log_owner", learnt.log_owner).finish();
}

JsonText json_of(const UnknownActivity& activity) {
    return JsonObject()
        .add("name", activity.name)
        .add("events", activity.events)
        .add("near_match", activity.near_match)
        .finish();
}

JsonText json_of(const ActivityMoves& moves) {
    return JsonObject()
        .add("activity", moves.activity)
        .add("matched", moves.matched)
        .add("skipped", moves.skipped)
        .add("extra", moves.extra)
        .add("not_reached", moves.not_reached)
        .finish();
}

JsonObject members_of(const Cause& cause) {
    JsonObject object;
    object.add("kind", kind_name(cause.kind))
        .add("activity", cause.activity)
        .add("cases", cause.cases)
        .add("deviations", cause.deviations);
    return object;
}

JsonObject members_of(const Order& order) {
    JsonObject object;
    object.add("status", order.status)
        .add("last_activity", order.last_activity)
        .add("last_time", order.last_time)
        .add("idle_days", order.idle_days)
        .add("steps_left", order.steps_left)
        .add("first_deviation", order.first_deviation)
        .add("best_guess", order.best_guess);
    return object;
}

JsonObject& add_traffic(JsonObject& object, const Traffic& traffic) {
    return object.add("bytes_sent", traffic.bytes_sent)
        .add("bytes_received", traffic.bytes_received)
        .add("rounds", traffic.rounds);
}

JsonObject result_overview(const SavedResult& saved, TextSink sink) {
    const CheckResult& result = saved.result;
    JsonObject document = JsonObject::document(result_kind,
                                               result.method == Method::replay       ? 1
                                               : result.method == Method::alignments ? 2
                                                                                     : 3,
                                               std::move(sink));
    document.add("log_fitness", result.log_fitness)
        .add("average_trace_fitness", result.average_trace_fitness)
        .add("percentage_of_fitting_traces", result.percentage_of_fitting_traces);
    add_counts(document, result.totals);
    if (result.method == Method::replay) {
        document.add("doubtful", result.is_doubtful).add("scores_unknown_events", result.scores_unknown_events);
    }
    if (result.method == Method::track) {
        document.add("log_end", result.log_end).add("stalls_after_days", result.stalls_after);
    }
    document.add("method", name_of(result.method))
        .add("engine", result.engine)
        .add("counting", name_of(result.counting))
        .add("disclosure", name_of(result.disclosure))
        .add("model_source", name_of(result.model_source))
        .add("stats", add_traffic(JsonObject().add("seconds", result.seconds), result.traffic).finish())
        .add("evidence", evidence_json(result.evidence))
        .add("learnt", result.learnt)
        .add("notes", result.notes)
        .add("net_notes", saved.net_notes)
        .add("unknown_activities", result.unknown_activities)
        .add("activities", result.activities)
        .add("log_names", result.log_names)
        .add("dropped_events", result.dropped_events)
        .add("unchecked_cases", unchecked_json(result.unchecked))
        .add("attribute_names", result.attribute_names)
        .add("net", saved.net ? net_json(*saved.net) : JsonText());
    return document;
}

void write_result_json(const SavedResult& saved, const TextSink& sink) {
    const CheckResult& result = saved.result;

    const Diagnosis diagnosis = diagnose(result);
    auto next_diagnosis = diagnosis.variants.begin();
    const auto activity_name = [&](ActivityId id) -> std::string_view { return result.activities[index_of(id)]; };
    const auto variant_json = [&](const VariantResult& variant) {
        JsonObject object;
        object.add("trace", json_array(variant.trace, activity_name))
            .add("cases", variant.cases)
            .merge(outcome_of(result, variant))
            .add("markings", variant.markings);
        if (result.method == Method::track) {
            object.add("steps_left", variant.steps_left);
        }
        if (result.evidence.options.contains("reuse")) {
            object.add("reused", variant.is_reused);
        }
        if (result.method == Method::alignments) {
            object.add("worst_cost", variant.aligned ? json_of(variant.aligned->worst) : JsonText())
                .add("lower_bound", variant.aligned ? json_of(variant.aligned->lower_bound) : JsonText())
                .add("alignment", variant.alignment ? moves_json(result, *variant.alignment) : JsonText());
        }
        if (const auto& reading = variant.reading) {
            object.add("reading", reading->moves == variant.alignment ? JsonText() : moves_json(result, reading->moves))
                .add("ends_properly", reading->ends_properly);
        }
        return object.add("deviations", json_array((next_diagnosis++)->findings, finding_json)).finish();
    };
    const auto case_json = [&](const Case& each) {
        JsonObject attributes;
        for (std::size_t i = 0; i < each.attributes.size(); ++i) {
            attributes.add(result.attribute_names[i], each.attributes[i]);
        }
        JsonObject object;
        object.add("case_id", each.id);
        if (result.method == Method::track) {
            object.merge(members_of(order_of(result, diagnosis, each))).add("end_time", each.end);
        }
        return object.merge(outcome_of(result, result.variants[each.variant]))
            .add("variant", each.variant)
            .add("start_time", each.start)
            .add("times", each.times.empty() ? JsonText() : json_of(each.times))
            .add("attributes", attributes.finish())
            .finish();
    };
    JsonObject document = result_overview(saved, sink);
    document.add_lines("causes", diagnosis.causes, cause_json);
    if (result.method == Method::alignments) {
        document.add_lines("activity_moves", moves_by_activity(result, diagnosis),
                           [](const ActivityMoves& moves) { return json_of(moves); });
    }
    document.add_lines("variants", result.variants, variant_json);
    document.add_lines("cases", result.cases, case_json);
    static_cast<void>(document.finish());
}

std::string result_json(const SavedResult& saved) {
    std::string text;
    write_result_json(saved, [&](std::string_view piece) { text += piece; });
    return text;
}

SavedResult without_net(SavedResult saved) {
    Notes& notes = saved.result.notes;
    notes.erase(notes.begin(), notes.begin() + static_cast<std::ptrdiff_t>(saved.net_notes));
    Evidence& evidence = saved.result.evidence;
    for (const Setting& setting : Settings().table(Group::model)) {
        evidence.options.erase(setting.name());
    }
    if (!evidence.options.contains("server")) {
        evidence.model_fingerprint.clear();
    }
    // A stored note on a result that could not be reused may quote the fingerprints of both nets.
    std::erase_if(notes, [](const Note& note) { return note.text.find("had the fingerprint") != std::string::npos; });
    return {std::move(saved.result)};
}

}  // namespace blindfit
