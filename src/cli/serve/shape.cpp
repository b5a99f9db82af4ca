#include "program/shape.hpp"

#include <fmt/format.h>

#include "cli/commands.hpp"
#include "cli/options.hpp"
#include "cli/shell/signals.hpp"
#include "core/text.hpp"
#include "description/description_json.hpp"
#include "serving/offer.hpp"

namespace blindfit::cli {
namespace {

int run_shape(const Arguments& arguments, const Console& console) {
    Settings settings = settings_from(arguments, {Group::offer, Group::compile, Group::model});
    std::map<Method, std::vector<CompiledModel>> models;
    for (const std::string& path : arguments.texts("NET")) {
        settings.net.file.path = path;
        const Model model = load_model(settings.net, console);
        for (const Method method : settings.serving.methods) {
            CompileOptions options = compile_options_of(settings.net, stop_flag());
            options.method = method;
            try {
                CompiledModel compiled = compile_for_shape(model.net, options);
                console.tell(compiled.notes);
                std::vector<CompiledModel>& all = models[method];
                all.push_back(std::move(compiled));
                // To name this net.
                static_cast<void>(covering_shape(shape_of(all.front().program), shape_of(all.back().program)));
            } catch (const Error& error) {
                throw Error(error.code(), fmt::format("{}: {}", printable(path), error.what()));
            }
        }
    }
    Shapes covers;
    for (const auto& [method, all] : models) {
        covers[method] = shape_for(all);
    }
    console.save(arguments.text("--output").value_or("-"), to_json(covers));
    for (const auto& [method, cover] : covers) {
        console.status(fmt::format("A step of {} has {}.", name_of(method), step_text(cover)));
    }
    return exit_success;
}

}  // namespace

Command shape_command() {
    const OptionGroup files{
        "Files",
        {{"NET", "", "The models, all with the same number of activities", Path::input, Times::at_least_once},
         {"--output", "FILE", "Write the shape there (default: standard output)", Path::output}}};
    return {
        .name = "shape",
        .summary = "Write a shape that covers several nets, so that a client cannot tell which is served",
        .description =
            "A client learns the shape of a model's program, which can confirm a guessed net. Nets that are "
            "served under one shape exchange messages of the same number and sizes, and take the same work. Give the "
            "same --method, --disclose, --counting and --token-cap here as to the server.",
        .groups = {files, flags_of(Group::offer, {"--name", "--shape", "--engine"}), flags_of(Group::compile),
                   flags_of(Group::model)},
        .everyday = {"--output", "--method", "--disclose", "--counting", "--token-cap"},
        .examples = {{"Cover two versions of a process", "blindfit shape old.pnml new.pnml -o shape.json"},
                     {"Serve one of them under that shape", "blindfit serve --model new.pnml --shape shape.json"}},
        .run = run_shape,
    };
}

}  // namespace blindfit::cli
