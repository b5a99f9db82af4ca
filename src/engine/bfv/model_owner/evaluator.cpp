#include "engine/bfv/model_owner/evaluator.hpp"

#include <algorithm>
#include <map>

namespace blindfit::bfv {

static_assert(max_lookup_degree < ring::max_shifted_size);

Evaluator::Evaluator(const Schedule& schedule, const ProgramForms& forms, bool steady)
    : schedule_(schedule), forms_(forms), steady_(steady), resting_offsets_(forms.in_state.size()) {
    for (std::size_t source = 0; source < resting_offsets_.size(); ++source) {
        resting_offsets_[source].resize(forms.in_state[source] ? schedule.plan().lanes : 0);
    }
}

void Evaluator::start_step(std::size_t step) {
    const Items& items = schedule_.items_of(step);
    held(step).places.assign(items.size(), {});
    held(step).offsets.assign(items.first_source[1], Row(layout_.lanes));
    held(step).offsets.resize(items.sources());
    held(step).inputs.assign(items.first_source[items.passing + 1], {});
}

void Evaluator::receive(const Turn& turn, const Uploads& uploads) {
    layout_ = turn.layout;
    if (turn.stage == 0) {
        start_step(turn.step);
    }
    if (turn.changes_layout) {
        held(turn.step - 1).offsets = resting_offsets_;
    }
    for (std::size_t position = 0; position < turn.items; ++position) {
        const auto [step, item] = schedule_.item_at(turn, position);
        const std::size_t upload = position / layout_.blocks;
        held(step).places[item] = {uploads[upload], received_ + upload, position % layout_.blocks};
    }
    received_ += uploads.size();
}

Evaluator::Sum Evaluator::sum_of(const Query& query) const {
    const std::size_t lanes = layout_.lanes;
    Sum sum{.constant = Row(lanes, query.step == 0 ? query.form->first_constant : query.form->constant)};
    std::size_t rows = 0;
    for (const Part& part : query.form->parts) {
        rows += part.coefficients.size() - 1;
    }
    // The rows are filled from the end. A part's constant term lands on the row before its own, which is filled later.
    sum.multipliers.resize((rows + 1) * lanes);
    for (const Part& part : query.form->parts) {
        if (part.earlier && query.step == 0) {
            continue;
        }
        const std::size_t step = query.step - (part.earlier ? 1 : 0);
        const std::size_t degree = part.coefficients.size() - 1;
        rows -= degree;
        const auto shifted = std::span(sum.multipliers).subspan(rows * lanes);
        ring::shift_polynomial(part.coefficients, RowView(held(step).offsets[part.source]).first(lanes), shifted);
        add_row(sum.constant, shifted.first(lanes));
        for (std::size_t power = 1; power <= degree; ++power) {
            sum.addends.push_back({step, part.source, power, (rows + power) * lanes, power == degree && !steady_});
        }
    }
    return sum;
}

/// Gives the constant. The log owner's value of a passing lookup is that lookup's input less its offset, so its first
/// power gives way to the addends of that input, from the latest lookup to the earliest.
Row Evaluator::add_factors(const Sum& sum, std::size_t group, std::vector<Factor>& factors) const {
    const std::size_t lanes = layout_.lanes;
    std::map<const Place*, std::size_t> factor_of;
    std::map<std::pair<std::size_t, std::size_t>, Row, std::greater<>> unsent;  // By step and source.
    const auto multiplier_of = [&](const Sum::Addend& addend, bool direct) -> Row& {
        const Items& items = schedule_.items_of(addend.step);
        const std::size_t lowest = items.lowest_power(addend.source);
        if (addend.power < lowest) {
            return unsent[{addend.step, addend.source}];
        }
        const Place* const place = &held(addend.step).places[items.first_item[addend.source] + addend.power - lowest];
        const auto [entry, is_new] = factor_of.try_emplace(place, factors.size());
        Factor& factor = is_new ? factors.emplace_back(Factor{place, group}) : factors[entry->second];
        factor.same_in_all_lanes = direct && addend.same_in_all_lanes;
        return factor.multiplier;
    };
    for (const Sum::Addend& addend : sum.addends) {
        multiplier_of(addend, true).assign(&sum.multipliers[addend.first], &sum.multipliers[addend.first] + lanes);
    }
    Row constant = sum.constant;
    while (!unsent.empty()) {
        const auto latest = unsent.extract(unsent.begin());
        const auto [step, source] = latest.key();
        const Sum& input = held(step).inputs[source];
        for (const Sum::Addend& addend : input.addends) {
            Row& multiplier = multiplier_of(addend, false);
            multiplier.resize(lanes);
            ring::add_products(multiplier, latest.mapped(), RowView(input.multipliers).subspan(addend.first));
        }
        Row rest = input.constant;
        subtract_row(rest, held(step).offsets[source]);
        ring::add_products(constant, latest.mapped(), rest);
    }
    return constant;
}

/// All the factors of one upload make one product, so its noise counts once.
void Evaluator::multiply(ring::Ciphertext& sum, std::vector<Factor>& factors, Products& products) const {
    const auto come =
        std::partition(factors.begin(), factors.end(), [](const Factor& factor) { return !factor.place->upload; });
    std::ranges::sort(come, factors.end(), {}, [](const Factor& factor) { return factor.place->serial; });
    std::array<std::uint32_t, ring::degree> slots;
    for (auto factor = come; factor != factors.end();) {
        const ring::Ciphertext& upload = *factor->place->upload;
        if (layout_.lanes == ring::degree && factor->same_in_all_lanes) {
            ring::multiply_add(sum, upload, factor++->multiplier.front());
            ++products.by_scalar;
            continue;
        }
        ++products.by_slots;
        if (layout_.lanes == ring::degree) {
            ring::multiply_add(sum, upload, RowView(factor++->multiplier).first<ring::degree>());
            continue;
        }
        slots.fill(0);
        for (; factor != factors.end() && factor->place->upload.get() == &upload; ++factor) {
            layout_.put(slots, factor->group, factor->place->block, factor->multiplier);
        }
        layout_.stretch(slots);
        ring::multiply_add(sum, upload, slots);
    }
    factors.erase(come, factors.end());
}

std::vector<Row> Evaluator::expand(std::span<const Query> queries, std::vector<Factor>& factors, Products& products) {
    std::vector<Row> offsets;
    for (const Query& query : queries) {
        Sum own = sum_of(query);
        products.rows += own.addends.size();
        offsets.push_back(add_factors(own, offsets.size(), factors));
        if (query.source && schedule_.items_of(query.step).passes(*query.source)) {
            held(query.step).inputs[*query.source] = std::move(own);
        }
    }
    return offsets;
}

Products Evaluator::idle(const Products& work) const {
    constexpr std::size_t usual_degree = 4;
    const Row ones(layout_.lanes, 1);
    std::vector<Row> rows;
    for (Row shifted((usual_degree + 1) * layout_.lanes); rows.size() < work.rows;) {
        ring::shift_polynomial(Row(usual_degree + 1, 1), ones, shifted);
        rows.insert(rows.end(), std::min(usual_degree, work.rows - rows.size()), ones);
    }
    // Real products fetch one upload after another, so these do too.
    std::vector<const ring::Ciphertext*> uploads;
    for (const Step& step : steps_) {
        for (const Place& place : step.places) {
            if (place.upload && (uploads.empty() || uploads.back() != place.upload.get())) {
                uploads.push_back(place.upload.get());
            }
        }
    }
    const auto sum = std::make_unique<ring::Ciphertext>();
    std::array<std::uint32_t, ring::degree> slots{};
    Products done{.rows = rows.size()};
    for (; done.by_slots < work.by_slots; ++done.by_slots) {
        if (layout_.lanes < ring::degree) {
            slots.fill(0);
            layout_.put(slots, 0, 0, ones);
            layout_.stretch(slots);
        }
        ring::multiply_add(*sum, *uploads[done.by_slots % uploads.size()], slots);
    }
    return done;
}

void Evaluator::end_step(std::size_t step) {
    if (step > 0) {
        held(step - 1) = {};
    }
    if (schedule_.is_closing(step)) {
        held(step) = {};
        return;
    }
    held(step).inputs.clear();
    const Items& items = schedule_.items_of(step);
    for (std::size_t source = 0; source < items.sources(); ++source) {
        if (forms_.in_state[source]) {
            std::ranges::copy(held(step).offsets[source], resting_offsets_[source].begin());
        } else {
            std::fill(held(step).places.begin() + items.first_item[source],
                      held(step).places.begin() + items.first_item[source + 1], Place{});
        }
    }
}

}  // namespace blindfit::bfv
