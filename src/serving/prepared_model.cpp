#include "serving/prepared_model.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <random>

#include "core/text.hpp"
#include "engine/model_owner/engines.hpp"
#include "model/petri_net.hpp"
#include "program/output_names.hpp"
#include "program/reads.hpp"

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

}  // namespace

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
        const bool has_circuits = options.method != Method::track && options.disclosure != Disclosure::verdict;
        options.walk_states = engine.only_replays ? 0
                              : has_circuits      ? terms.shape->referee_states
                                                  : terms.shape->walk_states;
    }
    options.is_padded = terms.shape.has_value();
    CompiledModel compiled = compile_model(net, options);
    if (compiled.program.walk) {  // It has the shape's states already, and the rest follows from its activities.
        if (terms.shape && terms.shape->activities != compiled.activities.size()) {
            throw misfit(fmt::format("it has {} activities and the shape has {}", compiled.activities.size(),
                                     terms.shape->activities));
        }
    } else if (terms.shape) {
        compiled.program = pad_to_shape(compiled.program, *terms.shape);
        if (terms.shape->is_proved && compiled.may_reject_runs) {
            throw misfit("replay may reject its runs, and the shape has no room for the walk that would decide");
        }
        // The file alone decides, or this would tell its nets apart.
        compiled.may_reject_runs =
            options.method == Method::replay && options.counting == Counting::standard && !terms.shape->is_proved;
        if (terms.shape->is_converted) {
            compiled.notes.push_back(
                warning("the shape is from release 0.2, and takes several times the traffic that it "
                        "needs; write it again with 'blindfit shape'"));
        } else if (compiled.may_reject_runs && !compiled.program.referee) {
            compiled.notes.push_back(
                warning("the shape has neither a walk nor a proof that its nets need none, so every "
                        "result is doubtful; if it is of release 0.2 or older, write it again with 'blindfit shape'"));
        }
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
