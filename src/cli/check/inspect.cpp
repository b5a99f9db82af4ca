#include <fmt/format.h>

#include <array>
#include <filesystem>

#include "cli/commands.hpp"
#include "cli/options.hpp"
#include "cli/shell/command_line.hpp"
#include "cli/shell/signals.hpp"
#include "core/files.hpp"
#include "core/text.hpp"
#include "input/scan.hpp"
#include "input/source.hpp"
#include "inspection/inspection.hpp"
#include "job/job.hpp"
#include "model/drawing/draw.hpp"
#include "replay/paper/matrices.hpp"
#include "rpc/server/service/catalogue.hpp"
#include "rpc/server/setup/config.hpp"
#include "serving/offer.hpp"

namespace blindfit::cli {
namespace {

constexpr std::size_t max_piped_bytes = std::size_t{4} << 30;

bool opens_document(std::string_view start, std::string_view kind) {
    std::string packed(start.substr(start.starts_with("\xef\xbb\xbf") ? 3 : 0));
    std::erase_if(packed, [](char c) { return c == ' ' || c == '\t' || c == '\r' || c == '\n'; });
    return packed.starts_with('{') && packed.find(fmt::format(R"("kind":"{}")", kind)) != std::string::npos;
}

/// Throws if `start` opens one of the JSON documents that the commands write.
void refuse_own_document(std::string_view start, const std::string& name) {
    constexpr std::array<std::pair<std::string_view, std::string_view>, 6> documents{
        {{"result", "the result of a check; draw its page with 'blindfit report'"},
         {"dry-run", "the answer of 'blindfit check --dry-run'"},
         {"log-inspection", "what 'blindfit inspect' said of a log"},
         {"model-inspection", "what 'blindfit inspect' said of a model"},
         {"matrices", "the answer of 'blindfit inspect --matrices'"},
         {"shape", "a shape from 'blindfit shape'"}}};
    for (const auto& [kind, meaning] : documents) {
        if (opens_document(start, fmt::format("blindfit-{}", kind))) {
            throw misuse("{} is neither a log nor a model, but {}", printable(name), meaning);
        }
    }
}

/// A pipe can be read only once, so its content is held whole.
File file_to_inspect(const std::string& path) {
    std::error_code ignored;
    if (path != "-" &&
        (std::filesystem::is_directory(path, ignored) || std::filesystem::is_regular_file(path, ignored))) {
        return {path};
    }
    return {path == "-" ? "standard input" : path, read_file(path, max_piped_bytes)};
}

/// The first bytes, unpacked. A folder has none.
std::string start_of(const File& file) {
    const Origin origin{.name = file.path, .stop = stop_flag()};
    if (file.content) {
        return first_bytes(open_memory(*file.content, origin));
    }
    return std::filesystem::is_directory(file.path) ? "" : first_bytes(open_file(file.path, origin));
}

OptionGroup model_outputs() {
    return {"For a model",
            {{"--draw", "FILE", "Draw the net as SVG, with Graphviz", Path::output},
             {"--method", "NAME", "Fail if this method cannot take the net; the cost of both is shown",
              choices_of(Method()).names},
             {"--matrices", "", "Print the matrices of the paper's counting as JSON, and nothing else"}}};
}

void print_answer(const Answer& answer, const Arguments& arguments, const Console& console) {
    console.print(arguments.text("--format") == "json" ? answer.json : answer.text);
}

void inspect_as_model(Settings& settings, const Arguments& arguments, const Console& console) {
    settings.refuse({Group::log}, "is for a log, and this file is a model");
    const Model model = load_model(settings.net, console);
    if (const auto path = arguments.text("--draw")) {
        console.save(*path, exiting_on_signal([&] { return draw_svg(model.net); }));
        if (*path == "-") {
            return;
        }
        console.status("Wrote the drawing to " + printable(*path));
    }
    if (arguments.has("--matrices")) {
        console.print(matrices_json(model.net, stop_flag()));
        return;
    }
    const ExitOnSignal exit_on_signal;
    print_answer(inspect(model, settings.net, Spelling::command, console.listener(),
                         parse_name<Method>(arguments.text("--method").value_or("replay"))),
                 arguments, console);
}

void inspect_as_log(LogFiles files, Settings& settings, const Arguments& arguments, const Console& console) {
    const std::string reason = "is for a model, and this file is not one";
    arguments.refuse(model_outputs(), reason);
    settings.refuse({Group::model, Group::compile}, reason);
    const EventLog log = exiting_on_signal([&] { return read_log_files(files, settings.options.reading); });
    console.tell(log.notes);
    print_answer(inspect(log, Spelling::command), arguments, console);
}

/// What a server's configuration offers, or what an invitation holds.
Answer inspect_serving_file(const File& file, bool is_config, const Console& console) {
    const std::string content = file.content ? *file.content : read_file(file.path, rpc::max_invitation_bytes);
    if (!is_config) {
        return inspect(rpc::parse_invitation(content, file.path));
    }
    const rpc::Config config = rpc::parse_config(content, file.path);
    std::vector<PreparedModel> models;
    for (const ServeOptions& offer : config.models) {
        std::ranges::move(prepare_offer(offer, config.salt_file), std::back_inserter(models));
    }
    console.tell(notes_on(models));
    static_cast<void>(rpc::Catalogue({models.begin(), models.end()}));  // It refuses what a server would.
    return inspect(models);
}

int run_inspect(const Arguments& arguments, const Console& console) {
    refuse_foreign_ending(arguments.text("--draw").value_or(""), {".svg"}, "--draw writes SVG; end the name in .svg");
    Settings settings = settings_from(arguments, {Group::log, Group::model, Group::compile});
    std::vector<File> files;
    for (const std::string& path : arguments.texts("FILE")) {
        files.push_back(exiting_on_signal([&] { return file_to_inspect(path); }));
    }
    const std::string start = start_of(files[0]);
    refuse_own_document(start, files[0].path);
    const bool is_config = opens_document(start, rpc::config_kind);
    const bool is_for_serving = is_config || opens_document(start, rpc::invitation_kind);
    if (files.size() > 1 && (is_for_serving || looks_like_model(start))) {
        throw misuse("{} is {}, and only a log can have several files; inspect it by itself", printable(files[0].path),
                     is_for_serving ? "no log" : "a model");
    }
    if (is_for_serving) {
        const std::string reason = "is for a log or a model, and this file is neither";
        arguments.refuse(model_outputs(), reason);
        settings.refuse({Group::log, Group::model, Group::compile}, reason);
        print_answer(exiting_on_signal([&] { return inspect_serving_file(files[0], is_config, console); }), arguments,
                     console);
    } else if (looks_like_model(start) || files[0].path.ends_with(".sgx")) {
        settings.net.file = std::move(files[0]);
        inspect_as_model(settings, arguments, console);
    } else {
        inspect_as_log(files, settings, arguments, console);
    }
    return exit_success;
}

}  // namespace

Command inspect_command() {
    const OptionGroup basics{
        "Arguments",
        {{"FILE", "", "A model, the files of a log, a server's configuration or an invitation; - is standard input",
          Path::input, Times::at_least_once},
         {"--format", "FORMAT", "The form of the answer (default: text)", OneOf{"text", "json"}}}};
    return {
        .name = "inspect",
        .summary = "Show how a log or a model is read, or what a server would tell its clients",
        .description =
            "Says what was read and what was inferred. For a model it adds what a log owner would learn, which "
            "methods work, and the traffic. For a server's configuration it shows all that a client would "
            "get, with the fingerprints that clients see. Files are told apart by their content.",
        .groups = {basics, model_outputs(), flags_of(Group::compile), flags_of(Group::model), flags_of(Group::log)},
        .everyday = {"--format", "--draw", "--disclose", "--net", "--case-column", "--activity-column",
                     "--timestamp-column"},
        .examples = {{"See which columns and activities were found", "blindfit inspect examples/orders.csv"},
                     {"See what a net discloses and costs, and draw it",
                      "blindfit inspect examples/orders.pnml --draw orders.svg"},
                     {"See all that your clients get", "blindfit inspect trial/server.json"}},
        .run = run_inspect,
    };
}

}  // namespace blindfit::cli
