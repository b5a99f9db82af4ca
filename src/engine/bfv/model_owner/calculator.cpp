#include "engine/bfv/model_owner/calculator.hpp"

#include <algorithm>
#include <mutex>
#include <optional>
#include <utility>

#include "blindfit/error.hpp"
#include "engine/bfv/common/wire.hpp"
#include "engine/bfv/model_owner/evaluator.hpp"
#include "program/reads.hpp"

namespace blindfit::bfv {
namespace {

class Calculator final : public Answerer {
public:
    Calculator(const Program& program, const Strand& strand, Reception& reception)
        : strand_(strand),
          passes_(Schedule::passes(strand.shape, strand.plan)),
          forward_forms_(program),
          steady_reads_(program.steady_reads),
          reception_(reception) {
        if (program.backward) {
            backward_forms_.emplace(*program.backward);
        }
        begin_pass(passes_.front());
    }

    void begin_reply(Uploads uploads) override {
        evaluator_->receive(turn_, uploads);
        if (kept_ && turn_.stage == 0 && !schedule_->is_closing(turn_.step)) {
            recall_kept(turn_.step);
        }
        tally_sums_.resize(turn_.layout.downloads(schedule_->tallies().size()));
        if (steady_reads_) {
            make_steady_reply(*steady_reads_);
        }
    }

    void write(std::size_t first_download, std::span<std::uint8_t> bytes) override {
        const std::size_t each = download_bytes(turn_.layout.size);
        if (steady_reads_) {
            std::ranges::copy(ByteView(steady_reply_).subspan(first_download * each, bytes.size()), bytes.begin());
            return;
        }
        // Tallies that stay closed go with the last piece. Tallies take the most work, so they start first.
        const std::size_t end = first_download + bytes.size() / each;
        const std::size_t last = end == turn_.downloads ? jobs() : end;
        reception_.crew().for_each(last - first_download, [&](std::size_t index) {
            const std::size_t job = last - 1 - index;
            run_job(job, job < end ? bytes.subspan((job - first_download) * each, each) : bytes.first(0));
        });
    }

    void end_reply() override {
        if (turn_.ended) {
            evaluator_->end_step(*turn_.ended);
        }
        if (const std::optional<Turn> next = schedule_->after(turn_)) {
            turn_ = *next;
        } else if (schedule_->keeps()) {
            begin_pass(passes_.back());
        }
    }

    void release(std::span<std::uint8_t>& bytes) override {
        for (const std::vector<Row>& rows : shares_->by_output()) {
            for (const Row& row : rows) {
                const std::size_t lanes = std::min<std::size_t>(row.size(), strand_.lanes);
                write_shares(RowView(row).first(lanes), bytes.first(lanes * share_bytes));
                bytes = bytes.subspan(lanes * share_bytes);
            }
        }
    }

    [[nodiscard]] Products products() const override { return products_; }

private:
    void begin_pass(const Schedule& pass) {
        schedule_ = &pass;
        forms_ = pass.keeps() ? &*backward_forms_ : &forward_forms_;
        turn_ = pass.first();
        evaluator_.emplace(pass, *forms_, steady_reads_.has_value());
        kept_ = std::exchange(shares_, Shares(pass.share_rows()));
    }

    /// The log owner sends its half of each kept value again, and ours becomes the offset.
    void recall_kept(std::size_t step) {
        const std::size_t first = schedule_->items_of(step).first_source[1] - strand_.shape.kept;
        for (std::size_t value = 0; value < strand_.shape.kept; ++value) {
            evaluator_->set_offset(step, first + value, kept_->take_last(value));
        }
    }

    [[nodiscard]] const CircuitForms& forms_of(std::size_t step) const {
        return schedule_->is_closing(step) ? forms_->closing : forms_->step;
    }

    [[nodiscard]] std::size_t value_jobs() const { return turn_.layout.downloads(turn_.outputs + turn_.lookups); }
    /// One for each download, and one for each sum of tallies that grows but stays closed.
    [[nodiscard]] std::size_t jobs() const { return value_jobs() + (turn_.ended ? tally_sums_.size() : 0); }

    /// Each value has a row of its own, so the jobs never meet.
    void run_job(std::size_t job, std::span<std::uint8_t> download) {
        if (job < value_jobs()) {
            send_values(turn_, job, download);
            return;
        }
        const std::size_t sum = job - value_jobs();
        add_tallies(turn_, sum);
        if (turn_.opens_tallies) {
            send_down(*tally_sums_[sum], turn_.layout.size, download);
            tally_sums_[sum].reset();
        }
    }

    /// The time of each piece would show the wiring, and so would how well threads can share the jobs. So the whole
    /// reply is one job, after which the crew still has this thread forget its secrets.
    void make_steady_reply(const Reads& reads) {
        const std::size_t each = download_bytes(turn_.layout.size);
        const Products before = products_;
        steady_reply_.resize(jobs() * each);
        reception_.crew().for_each(1, [&](std::size_t /*all*/) {
            for (std::size_t job = 0; job < jobs(); ++job) {
                run_job(job, std::span(steady_reply_).subspan(job * each, each));
            }
        });
        make_up_the_work(turn_, reads, before);
    }

    void send_values(const Turn& turn, std::size_t download, std::span<std::uint8_t> bytes) {
        const std::size_t first = download * turn.layout.groups;
        const std::size_t first_source = schedule_->items_of(turn.step).first_source[turn.stage + 1];
        std::vector<Query> queries;
        for (std::size_t i = first; i < std::min(first + turn.layout.groups, turn.outputs + turn.lookups); ++i) {
            queries.push_back(i < turn.outputs
                                  ? Query{&forms_->step.outputs[schedule_->per_step_outputs()[i]], *turn.ended}
                                  : Query{&forms_of(turn.step).rounds[turn.stage][i - turn.outputs], turn.step,
                                          first_source + i - turn.outputs});
        }
        std::shared_ptr<Cover> sum;
        std::vector<Row> offsets = add_to(sum, queries);
        send_down(*sum, turn.layout.size, bytes);
        for (std::size_t i = first; Row & offset : offsets) {
            if (i < turn.outputs) {
                add_row(shares_->at(schedule_->per_step_outputs()[i], *turn.ended), offset);
            } else {
                evaluator_->set_offset(turn.step, first_source + i - turn.outputs, std::move(offset));
            }
            ++i;
        }
    }

    void add_tallies(const Turn& turn, std::size_t sum) {
        const std::span<const std::size_t> rest = std::span(schedule_->tallies()).subspan(sum * turn.layout.groups);
        std::vector<Query> queries;
        for (const std::size_t output : rest.first(std::min<std::size_t>(rest.size(), turn.layout.groups))) {
            queries.push_back({&forms_of(*turn.ended).outputs[output], *turn.ended});
        }
        const std::vector<Row> offsets = add_to(tally_sums_[sum], queries);
        for (std::size_t group = 0; group < offsets.size(); ++group) {
            add_row(shares_->at(rest[group], *turn.ended), offsets[group]);
        }
    }

    /// Adds the queries to a sum, which starts as a fresh cover if there is none. Gives what each group's value lacks.
    /// The mask is in that, so it is uniform.
    [[nodiscard]] std::vector<Row> add_to(std::shared_ptr<Cover>& sum, std::span<const Query> queries) {
        const bool is_fresh = !sum;
        sum = is_fresh ? reception_.take_cover() : sum;
        Products products;
        std::vector<Row> offsets = evaluator_->add(queries, sum->ciphertext, products);
        if (is_fresh) {
            ring::Residues slots = sum->mask;
            turn_.layout.decode(slots);
            for (std::size_t group = 0; group < offsets.size(); ++group) {
                subtract_row(offsets[group], turn_.layout.sum_of_blocks(slots, group));
            }
        }
        const std::lock_guard lock(products_mutex_);
        products_ += products;
        return offsets;
    }

    /// Adds idle work until the turn has taken what it would take any program of this shape.
    void make_up_the_work(const Turn& turn, const Reads& reads, const Products& before) {
        const std::size_t usual_rows = (turn.lookups > 0 ? reads.round : 0) + (turn.ended ? reads.outputs : 0);
        const std::size_t digit_items = strand_.shape.reach > 0 ? schedule_->digits().items() : 0;
        const std::size_t rows = std::max(usual_rows, usual_rows * digit_items / usual_digit_items + digit_items);
        const std::size_t products =
            std::min(rows, jobs() * (turn.ended ? 3 : 2) * schedule_->spread_of_step(turn.layout.items_per_upload()));
        const std::size_t products_done = products_.by_slots - before.by_slots;
        const std::size_t rows_done = products_.rows - before.rows;
        if (products_done > products || rows_done > rows) {
            throw Error(ErrorCode::internal, "a turn took more work than the program declared");
        }
        products_ += evaluator_->idle({.by_slots = products - products_done, .rows = rows - rows_done});
    }

    const Strand& strand_;
    std::vector<Schedule> passes_;
    ProgramForms forward_forms_;
    std::optional<ProgramForms> backward_forms_;
    std::optional<Reads> steady_reads_;
    Reception& reception_;
    const Schedule* schedule_ = nullptr;  ///< Of the pass that is under way, as are the forms.
    const ProgramForms* forms_ = nullptr;

    Turn turn_;
    std::optional<Evaluator> evaluator_;
    std::optional<Shares> shares_;
    std::optional<Shares> kept_;                      ///< Our halves of the values that the backward pass has kept.
    std::vector<std::shared_ptr<Cover>> tally_sums_;  ///< Since they were last opened.
    Bytes steady_reply_;
    std::mutex products_mutex_;
    Products products_;
};

}  // namespace

std::unique_ptr<Answerer> make_calculator(const Program& program, const Strand& strand, Reception& reception) {
    return std::make_unique<Calculator>(program, strand, reception);
}

}  // namespace blindfit::bfv
