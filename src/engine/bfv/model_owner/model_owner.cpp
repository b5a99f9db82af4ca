#include "engine/bfv/model_owner/model_owner.hpp"

#include <algorithm>
#include <future>
#include <mutex>
#include <optional>
#include <utility>

#include "blindfit/error.hpp"
#include "engine/bfv/common/security.hpp"
#include "engine/bfv/common/wire.hpp"
#include "engine/bfv/common/workload.hpp"
#include "engine/bfv/model_owner/evaluator.hpp"
#include "engine/bfv/model_owner/reception.hpp"
#include "program/reads.hpp"

namespace blindfit::bfv {

class ModelOwner::Session {
public:
    Session(const Program& program, const Shape& shape, const BatchPlan& plan, const Workload& workload)
        : passes_(Schedule::passes(shape, plan)),
          forward_forms_(program),
          kept_count_(program.kept()),
          has_digits_(shape.reach > 0),
          steady_reads_(program.steady_reads),
          reception_(workload.downloads) {
        if (program.backward) {
            backward_forms_.emplace(*program.backward);
        }
        begin_pass(passes_.front());
    }

    [[nodiscard]] const std::optional<Turn>& turn() const { return turn_; }
    [[nodiscard]] Products products() {
        const std::lock_guard lock(products_mutex_);
        return products_;
    }

    Bytes reply(ByteView request) {
        if (!turn_) {
            throw Error(ErrorCode::invalid_message, "a request came after the batch had ended; start a new batch");
        }
        const Turn turn = *turn_;
        if (head_start_.valid()) {
            turn_.reset();
            head_start_.get();
            turn_ = turn;
        }
        const Evaluator::Uploads uploads =
            reception_.read(request, turn.number, turn.request_bytes, turn.layout, turn.items);
        turn_.reset();  // A failure from here on ends the batch.
        evaluator_->receive(turn, uploads);
        if (kept_ && turn.stage == 0 && !schedule_->is_closing(turn.step)) {
            recall_kept(turn.step);
        }
        Bytes message = start_message(turn.header(MessageKind::reply), turn.reply_bytes);
        const Products before = products_;
        write_downloads(turn, std::span(message).subspan(header_bytes));
        if (steady_reads_) {
            make_up_the_work(turn, *steady_reads_, before);
        }
        if (turn.ended) {
            evaluator_->end_step(*turn.ended);
        }
        if (turn.releases) {
            release_shares(
                std::span(message).subspan(header_bytes + turn.downloads * download_bytes(turn.layout.size)));
        }
        if (turn.last && !turn.releases) {
            begin_pass(passes_.back());
        } else {
            turn_ = schedule_->after(turn);
        }
        drafts_.clear();
        if (turn_ && can_begin_early(*turn_)) {
            drafts_.resize(turn_->downloads);
            // Without a thread to spare, the work is done when it is needed.
            head_start_ = std::async(std::launch::async | std::launch::deferred, [this, next = *turn_] {
                reception_.crew().for_each(drafts_.size(),
                                           [&](std::size_t job) { drafts_[job] = begin_values(next, job); });
            });
        }
        return message;
    }

private:
    /// A download in the making.
    struct Draft {
        std::shared_ptr<Cover> sum;
        std::vector<Row> offsets;  ///< What each group's value lacks. The mask is in it, so it is uniform.
        std::vector<Evaluator::Factor> waiting;
    };

    /// Within a step, most of a reply reads uploads that came earlier, so it can be made while the request travels.
    [[nodiscard]] bool can_begin_early(const Turn& turn) const {
        constexpr std::size_t most_drafts = 64;
        return turn.stage > 0 && !turn.ended && turn.downloads <= most_drafts && !steady_reads_;
    }

    void begin_pass(const Schedule& pass) {
        schedule_ = &pass;
        forms_ = pass.keeps() ? &*backward_forms_ : &forward_forms_;
        turn_ = pass.first();
        evaluator_.emplace(pass, *forms_, steady_reads_.has_value());
        kept_ = std::exchange(shares_, Shares(pass.share_rows()));
    }

    /// The log owner sends its half of each kept value again, and ours becomes the offset.
    void recall_kept(std::size_t step) {
        const std::size_t first = schedule_->items_of(step).first_source[1] - kept_count_;
        for (std::size_t value = 0; value < kept_count_; ++value) {
            evaluator_->set_offset(step, first + value, kept_->take_last(value));
        }
    }

    [[nodiscard]] const CircuitForms& forms_of(std::size_t step) const {
        return schedule_->is_closing(step) ? forms_->closing : forms_->step;
    }

    /// The tallies take the most work, so they start first. Each value has a row of its own, so the jobs never meet.
    void write_downloads(const Turn& turn, std::span<std::uint8_t> body) {
        const std::size_t tally_jobs = turn.ended ? turn.layout.downloads(schedule_->tallies().size()) : 0;
        const std::size_t value_jobs = turn.layout.downloads(turn.outputs + turn.lookups);
        tally_sums_.resize(turn.layout.downloads(schedule_->tallies().size()));
        const std::size_t each = download_bytes(turn.layout.size);
        const auto download = [&](std::size_t index) { return body.subspan(index * each, each); };
        const auto run_job = [&](std::size_t job) {
            if (job >= tally_jobs) {
                send_values(turn, job - tally_jobs, download(job - tally_jobs));
                return;
            }
            add_tallies(turn, job);
            if (turn.opens_tallies) {
                send_down(*tally_sums_[job], turn.layout.size, download(value_jobs + job));
                tally_sums_[job].reset();
            }
        };
        if (!steady_reads_) {
            reception_.crew().for_each(tally_jobs + value_jobs, run_job);
            return;
        }
        // How well threads could share the jobs follows from the wiring, and would show in the reply's time. So they
        // are one job, after which the crew still has this thread forget its secrets.
        reception_.crew().for_each(1, [&](std::size_t /*all*/) {
            for (std::size_t job = 0; job < tally_jobs + value_jobs; ++job) {
                run_job(job);
            }
        });
    }

    [[nodiscard]] Draft begin_values(const Turn& turn, std::size_t download) {
        const std::size_t first = download * turn.layout.groups;
        const std::size_t first_source = schedule_->items_of(turn.step).first_source[turn.stage + 1];
        std::vector<Query> queries;
        for (std::size_t i = first; i < std::min(first + turn.layout.groups, turn.outputs + turn.lookups); ++i) {
            queries.push_back(i < turn.outputs
                                  ? Query{&forms_->step.outputs[schedule_->per_step_outputs()[i]], *turn.ended}
                                  : Query{&forms_of(turn.step).rounds[turn.stage][i - turn.outputs], turn.step,
                                          first_source + i - turn.outputs});
        }
        return begin_sum(turn.layout, queries, nullptr);
    }

    void send_values(const Turn& turn, std::size_t download, std::span<std::uint8_t> bytes) {
        Draft draft = drafts_.empty() ? begin_values(turn, download) : std::move(drafts_[download]);
        add_products(draft, {});
        assert(draft.waiting.empty());
        send_down(*draft.sum, turn.layout.size, bytes);
        const std::size_t first_source = schedule_->items_of(turn.step).first_source[turn.stage + 1];
        for (std::size_t i = download * turn.layout.groups; Row & offset : draft.offsets) {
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
        const Draft draft = begin_sum(turn.layout, queries, tally_sums_[sum]);
        tally_sums_[sum] = draft.sum;
        for (std::size_t group = 0; group < draft.offsets.size(); ++group) {
            add_row(shares_->at(rest[group], *turn.ended), draft.offsets[group]);
        }
    }

    /// Adds the queries to a sum, as far as their uploads have come. It starts as a fresh cover if there is none.
    [[nodiscard]] Draft begin_sum(const Layout& layout, std::span<const Query> queries, std::shared_ptr<Cover> sum) {
        Draft draft{std::move(sum)};
        Products products;
        draft.offsets = evaluator_->expand(queries, draft.waiting, products);
        if (!draft.sum) {
            draft.sum = reception_.take_cover();
            ring::Residues slots = draft.sum->mask;
            layout.decode(slots);
            for (std::size_t group = 0; group < draft.offsets.size(); ++group) {
                subtract_row(draft.offsets[group], layout.sum_of_blocks(slots, group));
            }
        }
        add_products(draft, products);
        return draft;
    }

    void add_products(Draft& draft, Products so_far) {
        evaluator_->multiply(draft.sum->ciphertext, draft.waiting, so_far);
        const std::lock_guard lock(products_mutex_);
        products_ += so_far;
    }

    /// Adds idle work until the turn has taken what it would take any program of this shape.
    void make_up_the_work(const Turn& turn, const Reads& reads, const Products& before) {
        const std::size_t usual_rows = (turn.lookups > 0 ? reads.round : 0) + (turn.ended ? reads.outputs : 0);
        const std::size_t digit_items = has_digits_ ? schedule_->digits().items() : 0;
        const std::size_t rows = std::max(usual_rows, usual_rows * digit_items / usual_digit_items + digit_items);
        const std::size_t sums =
            turn.layout.downloads(turn.outputs + turn.lookups) + (turn.ended ? tally_sums_.size() : 0);
        const std::size_t products =
            std::min(rows, sums * (turn.ended ? 3 : 2) * schedule_->spread_of_step(turn.layout.items_per_upload()));
        const std::size_t products_done = products_.by_slots - before.by_slots;
        const std::size_t rows_done = products_.rows - before.rows;
        if (products_done > products || rows_done > rows) {
            throw Error(ErrorCode::internal, "a turn took more work than the program declared");
        }
        products_ += evaluator_->idle({.by_slots = products - products_done, .rows = rows - rows_done});
    }

    void release_shares(std::span<std::uint8_t> bytes) {
        for (std::vector<Row>& rows : shares_->by_output()) {
            for (Row& row : rows) {
                write_shares(row, bytes.first(row.size() * share_bytes));
                bytes = bytes.subspan(row.size() * share_bytes);
            }
        }
        assert(bytes.empty());
    }

    std::vector<Schedule> passes_;
    ProgramForms forward_forms_;
    std::optional<ProgramForms> backward_forms_;
    std::size_t kept_count_;
    bool has_digits_;
    std::optional<Reads> steady_reads_;
    const Schedule* schedule_ = nullptr;  ///< Of the pass that is under way, as are the forms.
    const ProgramForms* forms_ = nullptr;

    std::optional<Turn> turn_;
    std::optional<Evaluator> evaluator_;
    std::optional<Shares> shares_;
    std::optional<Shares> kept_;                      ///< Our halves of the values that the backward pass has kept.
    std::vector<std::shared_ptr<Cover>> tally_sums_;  ///< Since they were last opened.
    std::mutex products_mutex_;
    Products products_;
    Reception reception_;
    std::vector<Draft> drafts_;     ///< Of the next reply, if it was begun early.
    std::future<void> head_start_;  ///< Last, since it uses all the rest.
};

ModelOwner::ModelOwner(const Program& program, const BatchPlan& plan) {
    validate(program);
    const Shape shape = circuits_of(shape_of(program));
    const Workload workload = workload_of(shape, plan);
    require_statistical_security(workload, plan);
    session_ = std::make_unique<Session>(program, shape, plan, workload);
}

ModelOwner::~ModelOwner() = default;

std::size_t ModelOwner::next_request_bytes() const {
    return finished() ? 0 : session_->turn()->request_bytes;
}

Bytes ModelOwner::answer(ByteView request, const Progress& /*progress*/) {
    return session_->reply(request);
}

bool ModelOwner::finished() const {
    return !session_->turn();
}

Products ModelOwner::products() const {
    return session_->products();
}

}  // namespace blindfit::bfv
