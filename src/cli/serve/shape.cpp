#include "program/shape.hpp"

#include <fmt/format.h>

#include "cli/commands.hpp"
#include "cli/options.hpp"
#include "cli/shell/signals.hpp"
#include "core/text.hpp"
#include "core/wording.hpp"
#include "description/description_json.hpp"
#include "serving/offer.hpp"

namespace blindfit::cli {
namespace {

int run_shape(const Arguments& arguments, const Console& console) {
    Net net = settings_from(arguments, {Group::compile, Group::model}).net;
    std::optional<Shape> cover;
    for (const std::string& path : arguments.texts("NET")) {
        net.file.path = path;
        const CompiledModel compiled = compile(load_model(net, console).net, compile_options_of(net, stop_flag()));
        console.tell(compiled.notes);
        const Shape shape = shape_of(compiled.program);
        try {
            cover = cover ? covering_shape(*cover, shape) : shape;
        } catch (const Error& error) {
            throw Error(error.code(), fmt::format("{}: {}", printable(path), error.what()));
        }
    }
    console.save(arguments.text("--output").value_or("-"), to_json(*cover));
    console.status(fmt::format("A step has {} in {}.", counted(lookup_count(cover->step), "lookup"),
                               counted(cover->step.size(), "round")));
    return exit_success;
}

}  // namespace

Command shape_command() {
    const OptionGroup files{"Files",
                            {{.name = "NET",
                              .help = "The models, all with the same number of activities",
                              .path = Path::input,
                              .required = true,
                              .repeatable = true},
                             {.name = "--output",
                              .value = "FILE",
                              .help = "Write the shape there (default: standard output)",
                              .path = Path::output,
                              .letter = 'o'}}};
    return {
        .name = "shape",
        .summary = "Write a shape that covers several nets, so that a client cannot tell which is served",
        .description =
            "A client learns the shape of a model's program, which can confirm a guessed net. Nets that are "
            "served under one shape exchange messages of the same number and sizes. Give the same "
            "--disclose, --counting and --token-cap here as to the server.",
        .groups = {files, flags_of(Group::compile), flags_of(Group::model)},
        .examples = {{"Cover two versions of a process", "blindfit shape old.pnml new.pnml -o shape.json"},
                     {"Serve one of them under that shape", "blindfit serve --model new.pnml --shape shape.json"}},
        .run = run_shape,
    };
}

}  // namespace blindfit::cli
