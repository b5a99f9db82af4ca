#include "report/phrases.hpp"

#include <fmt/format.h>

#include "core/option.hpp"

namespace blindfit {
namespace {

DisclosureAccount contents(Method method, Disclosure disclosure) {
    if (method == Method::track) {
        return disclosure == Disclosure::verdict ? DisclosureAccount{"Whether each order is a correct start of a run.", "How far each order is, and what went wrong."}
               : disclosure == Disclosure::counters ? DisclosureAccount{"Each order's steps left, and its events that were ahead of their turn or out of place.", "What may come next."}
               : DisclosureAccount{"Each order's steps left, what may come next, and its events that were ahead of their turn or out of place."};
    }
    if (disclosure == Disclosure::verdict) {
        return {"Whether each case fits.", "The fitness, and what went wrong in each case."};
    }
    if (method == Method::alignments) {
        return disclosure == Disclosure::counters
                   ? DisclosureAccount{"Each case's verdict, fitness and number of deviating steps.",
                                       "Which steps those are."}
                   : DisclosureAccount{"Each case's verdict, fitness and alignment, which shows every deviation."};
    }
    if (disclosure == Disclosure::counters) {
        return {"Each case's verdict, fitness and token counters.", "Where each case went wrong."};
    }
    return {
        fmt::format("Each case's verdict, fitness and token counters, and the events that the model did not allow{}.",
                    disclosure == Disclosure::markings ? ", with the marking after each event" : ""),
        "Which step was skipped, repeated or out of order: token replay cannot tell."};
}

/// A server has one level for all methods of a model. So a result shows whether that must be asked for, though not
/// which other methods are on offer.
Message way_to_alignments(const CheckResult& result) {
    if (result.model_source == ModelSource::net) {
        return compose("check with {} {}", option::method.with("alignments"), option::disclose.with("events"));
    }
    if (result.model_source == ModelSource::files) {
        return "they need the model owner's server, at the level 'events', in place of a check by files";
    }
    const std::string ask = "ask the model owner to serve the level 'events'";
    if (result.method == Method::alignments) {
        return ask;
    }
    return compose("{}check with {} if the server offers it",
                   result.disclosure < Disclosure::events ? ask + ", and " : "", option::method.with("alignments"));
}

}  // namespace

std::vector<std::string_view> limits_of(const CheckResult& result) {
    std::vector<std::string_view> limits{"Only the order of steps is checked: no deadline, role, amount or condition."};
    if (result.is_doubtful && result.percentage_of_fitting_traces < 100) {
        limits.emplace_back("For this model, replay may call a true run unfit. A case that it calls fit does fit.");
    }
    if (std::ranges::any_of(result.variants,
                            [](const auto& each) { return each.aligned && !each.aligned->optimal(); })) {
        limits.emplace_back("Release 0.2 saved this result, and some of its costs may be too high; check again.");
    }
    return limits;
}

DisclosureAccount account_of(const CheckResult& result) {
    DisclosureAccount account = contents(result.method, result.disclosure);
    const bool holds_net = result.model_source == ModelSource::net;
    account.chosen_by =
        holds_net
            ? compose("Whoever ran the check, who held both the log and the model, with {} and {}.",
                      option::method.with(name_of(result.method)), option::disclose.with(name_of(result.disclosure)))
            : fmt::format("The model owner, who discloses '{}' for the method '{}'.", name_of(result.disclosure),
                          name_of(result.method));
    if (!account.left_out.empty() && result.method == Method::track) {
        account.how_to_get_more = compose("To see {}what comes next, {}.",
                                          result.disclosure == Disclosure::verdict ? "how far each order is and " : "",
                                          holds_net ? compose("check with {}", option::disclose.with("events"))
                                                    : "ask the model owner to serve the level 'events'");
    } else if (!account.left_out.empty()) {
        account.how_to_get_more = compose("Alignments name each deviation: {}.", way_to_alignments(result));
    }
    return account;
}

}  // namespace blindfit
