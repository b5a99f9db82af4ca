#include <fmt/format.h>

#include <array>
#include <filesystem>

#include "cli/check/inspection.hpp"
#include "cli/commands.hpp"
#include "cli/options.hpp"
#include "cli/shell/file_endings.hpp"
#include "cli/shell/signals.hpp"
#include "core/files.hpp"
#include "core/text.hpp"
#include "input/source.hpp"
#include "model/drawing/draw.hpp"
#include "replay/paper/matrices.hpp"

namespace blindfit::cli {
namespace {

constexpr std::size_t max_piped_bytes = std::size_t{4} << 30;

/// Throws if `start` opens one of the JSON documents that the commands write.
void refuse_own_document(std::string_view start, const std::string& name) {
    constexpr std::array<std::pair<std::string_view, std::string_view>, 6> documents{
        {{"result", "the result of a check; draw its page with 'blindfit report'"},
         {"dry-run", "the answer of 'blindfit check --dry-run'"},
         {"log-inspection", "what 'blindfit inspect' said of a log"},
         {"model-inspection", "what 'blindfit inspect' said of a model"},
         {"matrices", "the answer of 'blindfit inspect --matrices'"},
         {"shape", "a shape from 'blindfit shape'"}}};
    std::string packed(start);
    std::erase_if(packed, [](char c) { return c == ' ' || c == '\t' || c == '\r' || c == '\n'; });
    for (const auto& [kind, meaning] : documents) {
        if (packed.starts_with('{') && packed.find(fmt::format(R"("kind":"blindfit-{}")", kind)) != std::string::npos) {
            throw Error(ErrorCode::invalid_usage,
                        fmt::format("{} is neither a log nor a model, but {}", printable(name), meaning));
        }
    }
}

/// A file of a kind yet to be told. A pipe can be read only once, so its content is held whole.
class UnknownFile {
public:
    explicit UnknownFile(std::string path) : path_(std::move(path)) {
        const StopAtOnce impatient;
        std::error_code ignored;
        is_folder_ = path_ != "-" && std::filesystem::is_directory(path_, ignored);
        is_held_ = path_ == "-" || (!is_folder_ && !std::filesystem::is_regular_file(path_, ignored));
        if (is_held_) {
            content_ = read_file(path_, max_piped_bytes);
        }
    }

    /// The first bytes, unpacked. A folder has none.
    [[nodiscard]] std::string start() const {
        if (is_folder_) {
            return {};
        }
        const Origin origin{.name = name(), .stop = stop_flag()};
        return first_bytes(is_held_ ? open_memory(content_, origin) : open_file(path_, origin));
    }

    [[nodiscard]] EventLog log(const LogOptions& options) const {
        const StopAtOnce impatient;
        return is_held_ ? parse_log(content_, name(), options) : read_log(path_, options);
    }

    [[nodiscard]] Model model(const ModelOptions& options) const {
        const StopAtOnce impatient;
        return is_held_ ? parse_model(content_, name(), options) : read_model(path_, options);
    }

    [[nodiscard]] std::string name() const { return path_ == "-" ? "standard input" : path_; }

private:
    std::string path_;
    std::string content_;
    bool is_folder_ = false;
    bool is_held_ = false;
};

OptionGroup model_outputs() {
    return {"For a model",
            {{"--draw", "FILE", "Draw the net as SVG, with Graphviz", Path::output},
             {"--matrices", "", "Print the matrices of the paper's counting as JSON, and nothing else"}}};
}

std::string draw(const PetriNet& net) {
    const StopAtOnce impatient;
    return draw_svg(net);
}

void inspect_model(const UnknownFile& input, const Arguments& arguments, const Console& console) {
    arguments.refuse(log_options(), "is for a log, and this file is a model");
    const CompileOptions options = compile_options_from(arguments);
    const Model model = input.model(model_options_from(arguments));
    console.tell(model.notes);
    if (const auto path = arguments.text("--draw")) {
        console.save(*path, draw(model.net));
        if (*path == "-") {
            return;
        }
        console.status("Wrote the drawing to " + printable(*path));
    }
    if (arguments.has("--matrices")) {
        console.print(matrices_json(model.net, stop_flag()));
        return;
    }
    const CompiledModel compiled = [&] {
        const StopAtOnce impatient;
        return compile(model.net, options);
    }();
    console.tell(compiled.notes);
    console.print(model_inspection(model, compiled, arguments.text("--format") == "json"));
}

void inspect_log(const UnknownFile& input, const Arguments& arguments, const Console& console) {
    for (const OptionGroup& group : {model_outputs(), model_options(), compile_options()}) {
        arguments.refuse(group, "is for a model, and this file is not one");
    }
    const EventLog log = input.log(log_options_from(arguments));
    console.tell(log.notes);
    console.print(log_inspection(log, arguments.text("--format") == "json"));
}

int run_inspect(const Arguments& arguments, const Console& console) {
    refuse_foreign_ending(arguments.text("--draw").value_or(""), {".svg"}, "--draw writes SVG; end the name in .svg");
    const UnknownFile input(*arguments.text("FILE"));
    const std::string start = input.start();
    refuse_own_document(start, input.name());
    (looks_like_model(start) ? inspect_model : inspect_log)(input, arguments, console);
    return exit_success;
}

}  // namespace

Command inspect_command() {
    const OptionGroup basics{
        "Arguments",
        {{.name = "FILE", .help = "A log or a model; - is standard input", .path = Path::input, .required = true},
         {.name = "--format",
          .value = "FORMAT",
          .help = "The form of the answer (default: text)",
          .choices = {"text", "json"}}}};
    return {
        .name = "inspect",
        .summary = "Show how a log or a model is read",
        .description =
            "Says what was read and what was inferred. For a model it adds what a log owner would learn, and "
            "the cost of each step under encryption. Logs and models are told apart by their content.",
        .groups = {basics, model_outputs(), compile_options(), model_options(), log_options()},
        .examples = {{"See which columns and activities were found", "blindfit inspect examples/orders.csv"},
                     {"See what a net discloses and costs, and draw it",
                      "blindfit inspect examples/orders.pnml --draw orders.svg"}},
        .run = run_inspect,
    };
}

}  // namespace blindfit::cli
