#include "engine/tfhe/model_owner/lane_run.hpp"

#include <tbb/parallel_for.h>

namespace blindfit::tfhe {

Ciphertext LaneRun::evaluate(const Linear& sum) const {
    Ciphertext total(ciphertext_words);
    total.back() = static_cast<std::uint64_t>(sum.constant) << value_shift;
    for (const Term& term : sum.terms) {
        const Ciphertext& addend = wires_.at(index_of(term.wire)).ciphertext;
        const auto factor = static_cast<std::uint64_t>(term.coefficient);
        for (std::size_t word = 0; word < ciphertext_words; ++word) {
            total[word] += factor * addend[word];
        }
    }
    return total;
}

void LaneRun::hold(std::size_t wire, Ciphertext ciphertext) {
    if (circuit_->readers[wire] > 0) {
        wires_.emplace(wire, Held{std::move(ciphertext), circuit_->readers[wire]});
    }
}

void LaneRun::release(const Linear& sum) {
    for (const Term& term : sum.terms) {
        if (--wires_.at(index_of(term.wire)).readers == 0) {
            wires_.erase(index_of(term.wire));
        }
    }
}

const std::vector<Bootstrap>* LaneRun::next_level(const EvaluationKey& key) {
    while (!finished() && (level_ > 0 || !inputs_.empty())) {
        const Stage& stage = circuit_->stages[stage_];
        for (std::size_t input = 0; level_ == 0 && input < stage.inputs; ++input) {
            hold(index_of(stage.first_input) + input, key.expand(inputs_.first(seeded_bit_bytes)));
            inputs_ = inputs_.subspan(seeded_bit_bytes);
        }
        if (level_ < stage.levels.size()) {
            return &stage.levels[level_++];
        }
        for (const Linear& digit : stage.digits) {
            results_.push_back(evaluate(digit));
            release(digit);
        }
        ++stage_;
        level_ = 0;
    }
    return nullptr;
}

void LaneRun::run(std::span<LaneRun> lanes, const EvaluationKey& key, const std::function<void(std::size_t)>& done) {
    struct Task {
        LaneRun* lane;
        const Bootstrap* bootstrap;
        std::vector<Ciphertext> results;
    };
    // Enough for every core, and few enough that progress and a request to stop are heard about once a second.
    const std::size_t slice = 64 * static_cast<std::size_t>(tbb::this_task_arena::max_concurrency());
    for (;;) {
        std::vector<Task> tasks;
        for (LaneRun& lane : lanes) {
            if (const auto* level = lane.next_level(key)) {
                for (const Bootstrap& bootstrap : *level) {
                    tasks.push_back({&lane, &bootstrap, {}});
                }
            }
        }
        if (tasks.empty()) {
            return;
        }
        for (std::size_t first = 0; first < tasks.size(); first += slice) {
            const std::size_t end = std::min(first + slice, tasks.size());
            const auto work = [&](std::size_t index) {
                const Bootstrap& bootstrap = *tasks[index].bootstrap;
                tasks[index].results =
                    key.bootstrap(tasks[index].lane->evaluate(bootstrap.input), bootstrap.table, bootstrap.offsets);
            };
            tbb::parallel_for(first, end, work, tbb::simple_partitioner());
            done(end - first);
        }
        for (Task& task : tasks) {
            task.lane->release(task.bootstrap->input);
            for (std::size_t i = 0; i < task.results.size(); ++i) {
                task.lane->hold(index_of(task.bootstrap->first_wire) + i, std::move(task.results[i]));
            }
        }
    }
}

}  // namespace blindfit::tfhe
