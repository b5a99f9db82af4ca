#include "engine/bfv/model_owner/evaluator.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "engine/bfv/model_owner/product_queue.hpp"

namespace blindfit::bfv {

static_assert(max_lookup_degree < ring::max_shifted_size);

namespace {

/// Gives a multiplier a value for each lane. An empty one is 0.
Row& widen(Row& multiplier, std::size_t lanes) {
    const std::uint32_t value = multiplier.empty() ? 0 : multiplier.front();
    multiplier.resize(lanes, value);
    return multiplier;
}

}  // namespace

Evaluator::Evaluator(const Schedule& schedule, const ProgramForms& forms, bool steady)
    : schedule_(schedule), forms_(forms), steady_(steady), resting_offsets_(forms.in_state.size()) {
    for (std::size_t source = 0; source < resting_offsets_.size(); ++source) {
        resting_offsets_[source].resize(forms.in_state[source] ? schedule.plan().lanes : 0);
    }
}

void Evaluator::start_step(std::size_t step) {
    const Items& items = schedule_.items_of(step);
    held(step).places.assign(items.size(), {});
    held(step).offsets.assign(items.first_source[1], Row(steady_ ? layout_.lanes : 0));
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
        const std::size_t upload = position / layout_.items_per_upload();
        held(step).places[item] = {uploads[upload], received_ + upload, position % layout_.items_per_upload()};
    }
    received_ += uploads.size();
}

Evaluator::Sum Evaluator::sum_of(const Query& query) const {
    const std::size_t lanes = layout_.lanes;
    Sum sum{.constant = Row(lanes, query.step == 0 ? query.form->first_constant : query.form->constant)};
    Row shifted;
    for (const Part& part : query.form->parts) {
        if (part.earlier && query.step == 0) {
            continue;
        }
        const std::size_t step = query.step - (part.earlier ? 1 : 0);
        const std::size_t degree = part.coefficients.size() - 1;
        if (const RowView offsets = held(step).offsets[part.source]; !offsets.empty()) {
            shifted.resize(std::max(shifted.size(), (degree + 1) * lanes));
            ring::shift_polynomial(part.coefficients, offsets.first(lanes), shifted);
            add_row(sum.constant, RowView(shifted).first(lanes));
        }
        // No shift changes the highest coefficient, and an event has no other.
        for (std::size_t power = 1; power <= degree; ++power) {
            sum.addends.push_back({step, part.source, power,
                                   power == degree && !steady_
                                       ? Row{part.coefficients.back()}
                                       : row_of(RowView(shifted).subspan(power * lanes, lanes))});
        }
    }
    for (const Comparison& comparison : query.form->comparisons) {
        if (!comparison.earlier || query.step > 0) {
            add_comparison(comparison, query.step - (comparison.earlier ? 1 : 0), sum);
        }
    }
    return sum;
}

/// The value is the constant just if the log owner has the constant less our offset. Where a digit of that is v, the
/// log owner's differs by 1 - item v; where it is 0, which has no item, by the sum of the digit's items.
void Evaluator::add_comparison(const Comparison& comparison, std::size_t step, Sum& sum) const {
    const Digits& digits = schedule_.digits();
    Row theirs(layout_.lanes, comparison.constant);
    subtract_row(theirs, RowView(held(step).offsets[comparison.source]).first(layout_.lanes));
    const std::uint32_t plus = comparison.factor;
    const std::uint32_t minus = to_plain(-std::int64_t{plus});
    Row wanted;
    for (std::size_t index = 0; index < digits.items(); ++index) {
        const Digits::Item item = digits.item(index);
        Row multiplier(layout_.lanes);
        if (item.value == 1) {
            wanted = digits.digit_of(theirs, item.digit);
            std::ranges::transform(wanted, multiplier.begin(),
                                   [&](std::uint32_t digit) { return (1 - are_equal(digit, 0)) * plus; });
            add_row(sum.constant, multiplier);
        }
        std::ranges::transform(wanted, multiplier.begin(), [&](std::uint32_t digit) {
            return are_equal(digit, 0) * plus + are_equal(digit, item.value) * minus;
        });
        const auto same =
            std::ranges::find(sum.addends, std::tuple(step, comparison.source, index + 1),
                              [](const auto& each) { return std::tuple(each.step, each.source, each.power); });
        if (same == sum.addends.end()) {
            sum.addends.push_back({step, comparison.source, index + 1, std::move(multiplier)});
        } else {
            add_row(same->multiplier, multiplier);
        }
    }
}

/// Gives the constant. The log owner's value of a passing lookup is that lookup's input less its offset, so its first
/// power gives way to the addends of that input, from the latest lookup to the earliest.
Row Evaluator::add_factors(Sum sum, std::size_t group, std::vector<Factor>& factors) const {
    const std::size_t lanes = layout_.lanes;
    std::map<const Place*, std::size_t> factor_of;
    std::map<std::pair<std::size_t, std::size_t>, Row, std::greater<>> unsent;  // By step and source.
    const auto multiplier_of = [&](const Sum::Addend& addend) -> Row& {
        const Items& items = schedule_.items_of(addend.step);
        const std::size_t lowest = items.lowest_power(addend.source);
        if (addend.power < lowest) {
            return unsent[{addend.step, addend.source}];
        }
        const Place* const place = &held(addend.step).places[items.first_item[addend.source] + addend.power - lowest];
        const auto [entry, is_new] = factor_of.try_emplace(place, factors.size());
        return (is_new ? factors.emplace_back(Factor{place, group}) : factors[entry->second]).multiplier;
    };
    for (Sum::Addend& addend : sum.addends) {
        multiplier_of(addend) = std::move(addend.multiplier);
    }
    Row constant = std::move(sum.constant);
    while (!unsent.empty()) {
        auto latest = unsent.extract(unsent.begin());
        const auto [step, source] = latest.key();
        const Row& outer = widen(latest.mapped(), lanes);
        const Sum& input = held(step).inputs[source];
        for (const Sum::Addend& addend : input.addends) {
            Row& multiplier = widen(multiplier_of(addend), lanes);
            if (addend.multiplier.size() == 1) {
                ring::add_multiples(multiplier, outer, addend.multiplier.front());
            } else {
                ring::add_products(multiplier, outer, addend.multiplier);
            }
        }
        Row rest = input.constant;
        subtract_row(rest, held(step).offsets[source]);
        ring::add_products(constant, outer, rest);
    }
    return constant;
}

/// All the factors of one upload make one product, so its noise counts once.
void Evaluator::multiply(ring::Ciphertext& sum, std::vector<Factor> factors, Products& products) const {
    std::ranges::sort(factors, {}, [](const Factor& factor) { return factor.place->serial; });
    ProductQueue queue(sum, layout_.stride());
    for (auto factor = factors.begin(); factor != factors.end();) {
        const ring::Operand& upload = *factor->place->upload;
        if (layout_.lanes == ring::degree) {
            ++(factor->multiplier.size() == 1 ? products.by_scalar : products.by_slots);
            queue.add(upload, std::move(factor++->multiplier));
            continue;
        }
        ++products.by_slots;
        Row slots(ring::degree);
        for (; factor != factors.end() && factor->place->upload.get() == &upload; ++factor) {
            layout_.put_multiplier(slots, factor->place->position, factor->group, factor->multiplier);
        }
        queue.add(upload, std::move(slots));
    }
    queue.flush();
}

std::vector<Row> Evaluator::add(std::span<const Query> queries, ring::Ciphertext& sum, Products& products) {
    std::vector<Factor> factors;
    std::vector<Row> offsets;
    for (const Query& query : queries) {
        Sum own = sum_of(query);
        products.rows += own.addends.size();
        if (query.source && schedule_.items_of(query.step).passes[*query.source]) {
            held(query.step).inputs[*query.source] = own;
        }
        offsets.push_back(add_factors(std::move(own), offsets.size(), factors));
    }
    multiply(sum, std::move(factors), products);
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
    std::vector<const ring::Operand*> uploads;
    for (const Step& step : steps_) {
        for (const Place& place : step.places) {
            if (place.upload && (uploads.empty() || uploads.back() != place.upload.get())) {
                uploads.push_back(place.upload.get());
            }
        }
    }
    const auto sum = std::make_unique<ring::Ciphertext>();
    ProductQueue queue(*sum, layout_.stride());
    Products done{.rows = rows.size()};
    for (; done.by_slots < work.by_slots; ++done.by_slots) {
        Row slots(ring::degree);
        if (layout_.lanes < ring::degree) {
            layout_.put_multiplier(slots, 0, 0, ones);
        }
        queue.add(*uploads[done.by_slots % uploads.size()], std::move(slots));
    }
    queue.flush();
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
