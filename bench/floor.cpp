// The floor under a bfv run: it counts the operations that the run needs, times each alone, and prints the sum as JSON.
// Alone, an operation finds its data in the cache and has no other thread to meet, so no run can reach this.

#include <algorithm>
#include <ctime>
#include <functional>
#include <iostream>
#include <nlohmann/json.hpp>

#include "blindfit/error.hpp"
#include "check/check.hpp"
#include "engine/bfv/common/security.hpp"
#include "engine/bfv/common/workload.hpp"
#include "engine/bfv/log_owner/log_owner.hpp"
#include "engine/bfv/log_owner/secret_key.hpp"
#include "engine/bfv/model_owner/model_owner.hpp"
#include "engine/bfv/model_owner/sanitiser.hpp"
#include "log/read_log.hpp"
#include "model/read_model.hpp"
#include "options/settings.hpp"
#include "program/reads.hpp"
#include "replay/compile.hpp"
#include "ring/products.hpp"

namespace blindfit::bfv {
namespace {

/// Of all threads together.
double processor_seconds() {
    timespec now{};
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
    return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

/// The median of 15 timings of 20 calls each.
double seconds_for_one(const std::function<void()>& operation) {
    constexpr int calls = 20;
    std::array<double, 15> timings{};
    for (double& timing : timings) {
        const double start = processor_seconds();
        for (int call = 0; call < calls; ++call) {
            operation();
        }
        timing = (processor_seconds() - start) / calls;
    }
    std::ranges::sort(timings);
    return timings[timings.size() / 2];
}

struct Run {
    std::size_t uploads = 0;
    std::size_t downloads = 0;
    Products products;
    double processor_seconds = 0;
    double security_bits = flood_draw_bits;
};

/// The products depend on the wiring, so they are counted in a real run.
Run run_batches(const std::shared_ptr<const Program>& program, const std::vector<CheckBatch>& batches) {
    const Shape shape = shape_of(*program);
    Run run;
    const double start = processor_seconds();
    for (const Batch& batch : batches) {
        ModelOwner model_owner(*program, batch.plan);
        const SecretKey key;
        static_cast<void>(
            LogOwner(shape, batch, key).run([&](const Bytes& request) { return model_owner.reply(request); }));
        const Workload workload = workload_of(shape, batch.plan);
        run.uploads += workload.uploads + 1;
        run.downloads += workload.downloads;
        run.products += model_owner.products();
        run.security_bits = std::min(run.security_bits, statistical_security_bits(workload));
    }
    run.processor_seconds = processor_seconds() - start;
    return run;
}

struct Operands {
    Upload upload;
    ring::Ciphertext ciphertext;
    ring::Operand operand;
    Cover cover;
    Download download;
    ring::Residues slots;
    Bytes up = Bytes(upload_bytes());
    Bytes down = Bytes(download_bytes());
};

nlohmann::ordered_json floor_of(const Run& run) {
    const SecretKey key;
    const auto operands = std::make_unique<Operands>();
    Operands& on = *operands;
    draw_plain(on.slots);
    const Row multiplier(on.slots.begin(), on.slots.end());
    double floor = 0;
    nlohmann::ordered_json operations;
    const auto measure = [&](const char* name, std::size_t count, const std::function<void()>& operation,
                             double at_once = 1) {
        const double seconds = seconds_for_one(operation) / at_once;
        floor += seconds * static_cast<double>(count);
        operations[name] = {{"count", count}, {"seconds_each", seconds}};
    };
    measure("encrypt", run.uploads, [&] {
        key.encrypt_zero(on.upload);
        add_message(on.upload, RowView(multiplier).first<ring::degree>(), 1);
    });
    measure("write_upload", run.uploads, [&] { write_upload(on.upload, ring::degree, on.up); });
    measure("read_upload", run.uploads, [&] {
        read_upload(on.up, ring::degree, on.ciphertext);
        ring::pack(on.ciphertext, on.operand);
    });
    const Sanitiser sanitiser(on.ciphertext);
    measure("sanitise", run.downloads, [&] { sanitiser.make_cover(on.cover); });
    const auto multiply_by = [&](const Row& slots) {
        std::vector<Row> rows(ring::max_products, slots);
        std::vector<ring::Product> products;
        std::ranges::transform(rows, std::back_inserter(products), [&](Row& row) {
            return ring::Product{&on.operand, row};
        });
        ring::multiply_add(on.cover.ciphertext, products, 1);
    };
    measure(
        "multiply_by_slots", run.products.by_slots, [&] { multiply_by(multiplier); }, ring::max_products);
    measure(
        "multiply_by_scalar", run.products.by_scalar, [&] { multiply_by({12345}); }, ring::max_products);
    measure("write_download", run.downloads, [&] { send_down(on.cover, ring::degree, on.down); });
    measure("read_download", run.downloads, [&] { read_download(on.down, ring::degree, on.download); });
    measure("decrypt", run.downloads, [&] {
        key.decrypt(on.download, on.slots);
        Layout().decode(on.slots);
    });
    return {{"floor_seconds", floor},
            {"run_processor_seconds", run.processor_seconds},
            {"statistical_security_bits", run.security_bits},
            {"instruction_set", ring::instruction_set()},
            {"operations", operations}};
}

void print_floor(const std::vector<std::string>& arguments) {
    CheckOptions options;
    if (arguments.size() == 4 && arguments[2] == "--lanes") {
        options.lanes = parse_lanes(arguments[3]);
    } else if (arguments.size() != 2) {
        throw Error(ErrorCode::invalid_usage, "usage: floor LOG NET [--lanes COUNT]");
    }
    const Model model = read_model(arguments[1]);
    const EventLog log = read_log_files(std::vector<File>{{arguments[0]}});
    const CompiledModel compiled = compile(model.net);
    const Check check(log, describe(compiled, model.name, ""), {.check = options});
    const Run run = run_batches(std::make_shared<Program>(with_passing_rounds(compiled.program, upload_in_one_process)),
                                check.batches());
    std::cout << floor_of(run).dump(2) << '\n';
}

}  // namespace
}  // namespace blindfit::bfv

int main(int argc, char** argv) {
    try {
        blindfit::bfv::print_floor({argv + 1, argv + argc});
        return 0;
    } catch (const blindfit::Error& error) {
        std::cerr << "floor: " << error.what() << '\n';
        return 2;
    }
}
