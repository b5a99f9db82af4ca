#include <cstdio>
#include <exception>
#include "api/cpp_spelling.hpp"
#include "inspection/inspection.hpp"
#include "job/job.hpp"
#include "serving/offer.hpp"

namespace blindfit {
namespace {

FrontEnd front_end_for(const Options& options) {
    const auto tell = [&](const Note& note) {
        if (options.warn && note.level == Note::Level::warning) {
            options.warn(spell(note, Spelling::cpp));
        }
    };
    return {Spelling::cpp, tell};
}

}  // namespace

Result check(std::span<const File> log, const NetOrConnection& model, const Options& options) {
    return Result(in_cpp_spelling([&] {
        Job job(log, model, options, front_end_for(options));
        for (const Note& note : options.warn ? Notes() : job.check().privacy_warnings()) {
            std::fputs(fmt::format("blindfit: warning: {}\n", spell(note, Spelling::cpp)).c_str(), stderr);
        }
        job.begin();
        job.run(options.progress);
        // A program that dies or throws with the result in hand has perhaps not saved it.
        const auto let_go = [release = job.checkpoint_release(),
                             thrown = std::uncaught_exceptions()](const SavedResult* saved) {
            delete saved;
            if (std::uncaught_exceptions() <= thrown) {
                release();
            }
        };
        std::shared_ptr<const SavedResult> saved(new SavedResult(job.finish(true)), let_go);
        job.hand_out();
        return saved;
    }));
}

Answer dry_run(std::span<const File> log, const NetOrConnection& model, const Options& options) {
    return in_cpp_spelling([&] {
        Job job(log, model, options, front_end_for(options));
        job.require_admission();
        return job.dry_run();
    });
}

Answer inspect_log(std::span<const File> log, const LogOptions& reading) {
    return in_cpp_spelling([&] { return inspect(read_log_files(log, reading), Spelling::cpp); });
}

Result check(const File& log, const NetOrConnection& model, const Options& options) {
    return check(std::span(&log, 1), model, options);
}

Answer dry_run(const File& log, const NetOrConnection& model, const Options& options) {
    return dry_run(std::span(&log, 1), model, options);
}

Answer inspect_log(const File& log, const LogOptions& reading) {
    return inspect_log(std::span(&log, 1), reading);
}

Answer inspect_model(const Net& net) {
    return in_cpp_spelling([&] { return inspect(read_net(net), net, Spelling::cpp); });
}

}  // namespace blindfit
