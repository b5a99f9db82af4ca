#include "serving/prepared_model.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <random>

#include "alignment/compile.hpp"
#include "core/text.hpp"
#include "description/alignment_outputs.hpp"
#include "engine/model_owner/engines.hpp"
#include "model/petri_net.hpp"
#include "program/output_names.hpp"
#include "program/reads.hpp"
#include "replay/rejected_runs.hpp"
#include "tracking/compile.hpp"

namespace blindfit {
namespace {

void reorder_outputs(std::vector<Linear>& outputs, const std::vector<std::size_t>& positions,
                     const std::vector<std::size_t>& order) {
    const std::vector<Linear> before = outputs;
    for (std::size_t place = 0; place < positions.size(); ++place) {
        outputs[positions[place]] = before[positions[order.at(place)]];
    }
}

void shuffle_places(Program& program) {
    const auto markings = outputs_named(program.outputs, output_name::marking, OutputKind::per_step);
    std::vector<std::size_t> order(markings.size());
    std::iota(order.begin(), order.end(), 0);
    std::shuffle(order.begin(), order.end(), std::random_device("/dev/urandom"));
    reorder_outputs(program.step.outputs, markings, order);
    reorder_outputs(program.closing.outputs, outputs_named(program.outputs, output_name::initial, OutputKind::tally),
                    order);
}

/// Absent for a verdict of replay that has to do without.
std::optional<Automaton> automaton_for_walk(const PetriNet& net, const CompileOptions& options) {
    try {
        return automaton_to_walk(net, options.stop);
    } catch (const Error& error) {
        throw_if_stopped(options.stop);
        if (options.method != Method::replay) {
            throw Error(error.code(), compose("{}, so it cannot be {}; use {}, or simplify the net", error.what(),
                                              options.method == Method::track ? "tracked" : "aligned",
                                              option::method.with("replay")));
        }
        if (options.walk_states) {
            throw misfit(error.what());
        }
        return std::nullopt;
    }
}

}  // namespace

CompiledModel compile_model(const PetriNet& net, const CompileOptions& options) {
    if (options.method == Method::alignments && (options.beam < 1 || options.beam > max_beam)) {
        throw Error(ErrorCode::invalid_usage,
                    compose("{} is {}; give a number from 1 to {}", option::beam, options.beam, max_beam));
    }
    const bool must_replay =
        options.method == Method::replay && (options.counting == Counting::paper || options.walk_states == 0U);
    if (options.method == Method::track || (options.disclosure == Disclosure::verdict && !must_replay)) {
        if (const std::optional<Automaton> automaton = automaton_for_walk(net, options)) {
            return compile_walk(net, *automaton, options);
        }
    }
    if (options.method == Method::alignments) {
        return compile_alignments(net, automaton_to_align(net, options.stop), options);
    }
    CompiledModel model = compile(net, options);
    if (options.counting == Counting::standard) {
        std::ranges::move(notes_on_rejected_runs(net, options.token_cap, options.stop),
                          std::back_inserter(model.notes));
    }
    return model;
}

CompiledModel compile_for_shape(const PetriNet& net, const CompileOptions& options) {
    CompiledModel model = compile_model(net, options);
    if (const auto walk = model.program.walk; walk && options.method == Method::replay) {
        model.program = compile(net, options).program;
        model.program.walk = walk;
    }
    return model;
}

Shape shape_for(const std::vector<Program>& programs) {
    Shape shape = shape_of(programs.at(0));
    for (const Program& program : programs) {
        shape = covering_shape(shape, shape_of(program));
    }
    Reads most;
    for (const Program& program : programs) {
        const Reads own = most_reads(pad_to_shape(program, shape));
        most = {std::max(most.round, own.round), std::max(most.outputs, own.outputs)};
    }
    shape.reads = most;
    return shape;
}

std::string fingerprint_under(const PetriNet& net, const Terms& terms) {
    // The cap can change results and shows nowhere else, so replicas that differ in it must differ in fingerprint.
    return fingerprint(net, terms.salt ? fmt::format("{} {}", *terms.salt, terms.compile.token_cap) : "");
}

PreparedModel::PreparedModel(const PetriNet& net, const Terms& terms) : engine_(terms.engine), is_salted_(terms.salt) {
    const ModelOwnerEngine& engine = model_owner_engine(engine_);

    if (terms.compile.method != Method::replay && engine.only_replays) {
        throw cannot_run(engine_, terms.compile.method);
    }
    if (terms.salt) {
        require_name(terms.name, "model");
        if (engine.start == nullptr) {
            throw Error(ErrorCode::invalid_usage,
                        fmt::format("the engine '{}' cannot be served, since it does not encrypt; choose another",
                                    name_of(engine_)));
        }
    }
    CompileOptions options = terms.compile;
    // A net is sure to fit a shape only if it is compiled as it was for that. Release 0.1 wrote no reads.
    options.tuning = !terms.shape ? engine.tuning : terms.shape->reads ? Tuning::traffic : Tuning::release_0_1;
    if (terms.shape || engine.only_replays) {
        options.walk_states = engine.only_replays ? 0 : terms.shape->walk_states;
    }
    CompiledModel compiled = compile_model(net, options);
    if (compiled.program.walk) {  // It has the shape's states already, and the rest follows from its activities.
        if (terms.shape && terms.shape->activities != compiled.activities.size()) {
            throw misfit(fmt::format("it has {} activities and the shape has {}", compiled.activities.size(),
                                     terms.shape->activities));
        }
    } else if (terms.shape) {
        compiled.program = pad_to_shape(compiled.program, *terms.shape);
        if (!terms.shape->reads) {
            compiled.notes.push_back(
                warning("the shape is from release 0.1, so its nets may differ in the time that they take; write it "
                        "again with 'blindfit shape'"));
        }
    } else if (options.tuning == Tuning::traffic) {
        compiled.program = with_passing_rounds(compiled.program, terms.salt ? upload_on_a_line : upload_in_one_process);
    }
    description_ = describe(compiled, terms.name, fingerprint_under(net, terms));
    program_ = std::make_shared<const Program>(std::move(compiled.program));
    notes = std::move(compiled.notes);
}

std::shared_ptr<const Program> PreparedModel::program_for_batch() const {
    if (description_.disclosure != Disclosure::markings) {
        return program_;
    }
    auto program = std::make_shared<Program>(*program_);
    shuffle_places(*program);
    return program;
}

std::vector<std::string> PreparedModel::cautions() const {
    std::vector<std::string> cautions;
    if (model_owner_engine(engine_).unsanitised) {
        cautions.push_back(
            fmt::format("the {} engine is allowed, whose results are not sanitised and can confirm a guessed net",
                        name_of(engine_)));
    }
    if (description_.disclosure == Disclosure::markings) {
        cautions.emplace_back("markings are disclosed, which shows the log owner the net's behaviour outright");
    }
    return cautions;
}

}  // namespace blindfit
