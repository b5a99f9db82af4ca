// blindfit._core: the library's functions, with the GIL released and Ctrl-C heard.

#include <nanobind/nanobind.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/unique_ptr.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <chrono>
#include <future>

#include "cli/run_cli.hpp"
#include "core/files.hpp"
#include "core/version.hpp"
#include "description/description_json.hpp"
#include "deviations/deviations.hpp"
#include "inspection/inspection.hpp"
#include "job/job.hpp"
#include "report/report.hpp"
#include "rpc/server/launch.hpp"
#include "serving/offer.hpp"
#include "settings.hpp"
#include "unsaved.hpp"

namespace blindfit::python {
namespace {

/// Does long work on another thread, while this one attends to Python's signals and tells it of progress.
class Attendant {
public:
    template <typename Work>
    auto attend(const Work& work, const nb::object& on_progress = nb::none()) {
        auto outcome = std::async(std::launch::async, work);
        try {
            for (bool done = false; !done;) {
                {
                    const nb::gil_scoped_release released;
                    done = outcome.wait_for(std::chrono::milliseconds(100)) == std::future_status::ready;
                }
                if (PyErr_CheckSignals() != 0) {
                    throw nb::python_error();
                }
                if (!on_progress.is_none()) {
                    on_progress(share_.load());
                }
            }
        } catch (...) {
            stop_ = true;
            const nb::gil_scoped_release released;
            outcome.wait();
            throw;
        }
        return outcome.get();
    }

    [[nodiscard]] StopFlag stop() const { return &stop_; }

    [[nodiscard]] Progress progress() {
        return [this](double share) { share_ = share; };
    }

private:
    std::atomic<bool> stop_ = false;
    std::atomic<double> share_ = 0;
};

// Batches and their results cross to Python as tuples, which any executor can carry.
using PlainLane = std::pair<std::vector<std::int32_t>, bool>;
using PlainBatch = std::tuple<std::uint32_t, std::vector<std::uint32_t>, int, std::vector<PlainLane>, std::string,
                              std::uint64_t, bool, std::vector<std::uint32_t>>;
using PlainOutputs = std::tuple<std::vector<LaneOutputs>, std::uint64_t, std::uint64_t, std::uint64_t>;

using PlainAnswer = std::tuple<std::string, std::string, std::vector<std::string>>;

PlainAnswer plain(Answer answer) {
    return {std::move(answer.text), std::move(answer.json), std::move(answer.warnings)};
}

Settings check_settings(const nb::dict& keywords) {
    return settings_from(keywords, {Group::log, Group::run, Group::connection, Group::model, Group::compile});
}

std::vector<File> files_from(const nb::list& log) {
    std::vector<File> files;
    for (const nb::handle file : log) {
        files.push_back(file_from(nb::cast<nb::tuple>(file)));
    }
    return files;
}

class PythonJob {
public:
    PythonJob(const nb::list& log, const nb::dict& keywords) {
        const std::vector<File> files = files_from(log);
        Settings settings = check_settings(keywords);
        settings.options.reading.stop = attendant_.stop();
        const NoteListener keep = [this](const Note& note) { untold_.push_back(note); };
        job_ = attendant_.attend([&] {
            return std::make_unique<Job>(files, settings.model_to_check(), settings.options,
                                         FrontEnd{Spelling::python, keep});
        });
    }

    /// Those that have arisen since the last call.
    [[nodiscard]] std::vector<std::string> warnings() {
        return warnings_among(std::exchange(untold_, {}), Spelling::python);
    }
    [[nodiscard]] std::string preview() const { return job_->preview(); }
    [[nodiscard]] PlainAnswer dry_run() {
        job_->require_admission();
        return plain(job_->dry_run());
    }
    [[nodiscard]] std::vector<std::size_t> begin() { return job_->begin(); }
    [[nodiscard]] std::string description() const { return to_json(job_->check().model()); }

    void run(const nb::object& on_progress) {
        attendant_.attend([&] { job_->run(attendant_.progress()); }, on_progress);
    }

    [[nodiscard]] PlainBatch batch(std::size_t index) const {
        const Batch& batch = job_->check().batches().at(index);
        std::vector<PlainLane> lanes(batch.lanes.size());
        std::ranges::transform(batch.lanes, lanes.begin(),
                               [](const Lane& lane) { return PlainLane(lane.events, lane.finished); });
        return {batch.plan.lanes, batch.plan.running,  static_cast<int>(batch.padding), std::move(lanes),
                batch.booking.id, batch.booking.lanes, batch.plan.is_streamed,          batch.plan.cuts};
    }

    void accept(std::size_t index, const PlainOutputs& outputs) {
        const auto& [lanes, sent, received, rounds] = outputs;
        job_->accept(index, {lanes, {sent, received, rounds}});
    }

    [[nodiscard]] std::string finish() {
        return attendant_.attend([&] { return result_json(job_->finish(true)); });
    }

    [[nodiscard]] nb::object hand_out() const {
        job_->hand_out();
        return nb::cpp_function([release = keep_until_saved(job_->checkpoint_release())] { release(); });
    }

private:
    Attendant attendant_;
    Notes untold_;
    std::unique_ptr<Job> job_;
};

PlainOutputs run_plain_batch(const nb::dict& keywords, std::string_view description_json, const PlainBatch& given) {
    const auto& [width, running, padding, lanes, booking, booked_lanes, is_streamed, cuts] = given;
    Batch batch{{width, running, is_streamed, cuts}, {}, static_cast<Padding>(padding), {booking, booked_lanes}};
    for (const auto& [events, finished] : lanes) {
        batch.lanes.push_back({events, finished});
    }
    Settings settings = check_settings(keywords);
    const ModelDescription description = parse_description(description_json, "the model's description");
    Attendant attendant;
    BatchResult result = attendant.attend([&] {
        return run_batch(settings.model_to_check(), description, settings.options.check.engine, batch,
                         attendant.stop());
    });
    return {std::move(result.lanes), result.traffic.bytes_sent, result.traffic.bytes_received, result.traffic.rounds};
}

std::string reformat(const nb::tuple& json, std::string_view format_name, bool drop_net) {
    const File file = file_from(json);
    const auto format = static_cast<ResultFormat>(result_formats().position_of(format_name));
    return Attendant().attend([&] {
        return format_result(drop_net ? without_net(read_result(file)) : read_result(file), format,
                             format == ResultFormat::text ? Spelling::python : Spelling::command);
    });
}

auto deviation_rows(const nb::tuple& json) {
    const File file = file_from(json);
    const auto plain_row = [](const Deviation& row) {
        return std::tuple(row.case_id, row.position, row.time, row.activity, row.kind, row.detail, row.attributes);
    };
    return Attendant().attend([&] {
        std::vector<decltype(plain_row({}))> rows;
        for_each_deviation(read_result(file).result, [&](const Deviation& row) { rows.push_back(plain_row(row)); });
        return rows;
    });
}

PlainAnswer inspect_log_file(const nb::list& log, const nb::dict& keywords) {
    const std::vector<File> files = files_from(log);
    Attendant attendant;
    LogOptions reading = settings_from(keywords, {Group::log}).options.reading;
    reading.stop = attendant.stop();
    return plain(attendant.attend([&] { return inspect(read_log_files(files, reading), Spelling::python); }));
}

PlainAnswer inspect_model_file(const nb::dict& keywords) {
    const Net net = settings_from(keywords, {Group::model, Group::compile}).net;
    return plain(Attendant().attend([&] { return inspect(read_net(net), net, Spelling::python); }));
}

std::unique_ptr<rpc::Launch> serve(const nb::dict& keywords, bool quiet) {
    Settings settings = settings_from(keywords, {Group::server, Group::offer, Group::compile, Group::model});
    settings.serving.quiet = quiet;
    Attendant attendant;
    return attendant.attend(
        [&] { return std::make_unique<rpc::Launch>(settings.serve_options(), rpc::any_free_port, attendant.stop()); });
}

void reload(rpc::Launch& launch) {
    Attendant attendant;
    attendant.attend([&] { launch.reload(attendant.stop()); });
}

int run_command(const std::vector<nb::bytes>& words) {
    std::vector<const char*> argv(words.size());
    std::ranges::transform(words, argv.begin(), &nb::bytes::c_str);
    const nb::gil_scoped_release released;
    return run_cli(static_cast<int>(argv.size()), argv.data());
}

void translate(const std::exception_ptr& thrown, void* /*payload*/) {
    try {
        std::rethrow_exception(thrown);
    } catch (const Error& error) {
        const nb::object raised = nb::module_::import_("blindfit._errors")
                                      .attr("error_for")(static_cast<int>(error.code()),
                                                         nb::bytes(spell(message_of(error), Spelling::python).c_str()));
        PyErr_SetObject(raised.type().ptr(), raised.ptr());
    }
}

void define(nb::module_& module) {
    using Released = nb::call_guard<nb::gil_scoped_release>;
    nb::register_exception_translator(translate);
    nb::set_leak_warnings(false);  // A server may well outlive the interpreter's clean-up.
    module.attr("version") = version();
    module.def("run_batch", run_plain_batch);
    module.def("format_result", reformat);
    module.def("deviation_rows", deviation_rows);
    module.def("run_command", run_command);
    module.def("write_file", [](const nb::bytes& path, std::string_view text) { write_file(path.c_str(), text); });
    module.def("serve", serve);
    module.def("inspect_log", inspect_log_file);
    module.def("inspect_model", inspect_model_file);
    module.def("option_table", option_table);
    nb::class_<PythonJob>(module, "Job")
        .def(nb::init<const nb::list&, const nb::dict&>())
        .def("warnings", &PythonJob::warnings)
        .def("preview", &PythonJob::preview)
        .def("dry_run", &PythonJob::dry_run)
        .def("begin", &PythonJob::begin)
        .def("run", &PythonJob::run)
        .def("description", &PythonJob::description)
        .def("batch", &PythonJob::batch)
        .def("accept", &PythonJob::accept)
        .def("finish", &PythonJob::finish)
        .def("hand_out", &PythonJob::hand_out);
    nb::class_<rpc::Launch>(module, "Server", nb::is_weak_referenceable())
        .def("address", &rpc::Launch::address)
        .def(
            "warnings", [](const rpc::Launch& launch) { return warnings_among(launch.notes(), Spelling::python); },
            Released())
        .def("reload", reload)
        .def("stop", &rpc::Launch::stop, Released());
}

}  // namespace
}  // namespace blindfit::python

NB_MODULE(_core, module) {  // NOLINT(performance-unnecessary-value-param): the macro's own signature.
    blindfit::python::define(module);
}
