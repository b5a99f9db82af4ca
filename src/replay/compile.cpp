#include "replay/compile.hpp"

#include "core/option.hpp"
#include "core/wording.hpp"
#include "program/shape.hpp"
#include "replay/countings.hpp"
#include "replay/token_caps.hpp"

namespace blindfit {

void require_room_for_tokens(const PetriNet& net) {
    if (net.transitions.size() > max_transitions) {
        throw Error(
            ErrorCode::limit_exceeded,
            compose("the automaton of the published steps has {} transitions, and token replay takes {}; use {} or {}, "
                    "or give {} fewer of the steps that run side by side",
                    format_count(net.transitions.size()), format_count(max_transitions), option::method.with("track"),
                    option::disclose.with("verdict"), option::publish));
    }
}

CompiledModel compile(const PetriNet& net, const CompileOptions& options) {
    require_room_for_tokens(net);
    CompiledModel model{net.activities(), options.counting, options.disclosure};
    if (options.counting == Counting::paper) {
        const TokenCaps caps = token_caps(net, options.token_cap);
        model.program = compile_paper(net, options, caps.caps);
        model.notes = caps.notes;
    } else {
        const ReplayNet prepared = prepare_replay(net, options.token_cap);
        model.program = compile_standard(prepared, options);
        model.notes = prepared.notes;
    }
    validate(model.program);
    if (!within_limits(shape_of(model.program))) {
        throw Error(
            ErrorCode::limit_exceeded,
            compose("the net compiles to a program beyond the limits; simplify the net, or lower its arc weights or {}",
                    option::token_cap));
    }
    return model;
}

}  // namespace blindfit
