#include "alignment/follower.hpp"

#include <algorithm>
#include <utility>

namespace blindfit::alignment {
namespace {

/// The next state is worked out as one number for each *block* of states: its position there from 1, or else 0.
/// A table's cost for the model owner grows with the square of its size, so blocks are small.
constexpr std::size_t block_size = 16;

int position_of(std::size_t state) {
    return static_cast<int>(state % block_size) + 1;
}

int commonest(const ByState& numbers) {
    std::map<int, std::size_t> counts;
    std::ranges::for_each(numbers, [&](const auto& each) { ++counts[each.second]; });
    return std::ranges::max_element(counts, {}, [](const auto& each) { return each.second; })->first;
}

CircuitBuilder::Function is_number(std::size_t wanted) {
    return [wanted](int number) { return std::cmp_equal(number, wanted) ? 1 : 0; };
}

}  // namespace

Linear Follower::value_of(const ByState& numbers) const {
    Linear sum;
    const std::size_t first = index_of(builder_.state(first_wire_).terms.front().wire);
    for (const auto& [state, number] : numbers) {
        sum.terms.insert(sum.terms.end(), number == 0 ? 0 : 1, {static_cast<WireId>(first + state), number});
    }
    return sum;
}

Linear Follower::times_bit(const Linear& bit, const ByState& numbers) {
    const Linear value = value_of(numbers);
    ByState pairs = numbers;
    for (auto& [state, number] : pairs) {
        number = number * (number - 1) / 2;
    }
    return value.terms.empty() ? 0 : builder_.pairs(value + bit) - value_of(pairs);
}

// An activity's commonest number takes no product, and activities that differ from theirs alike share one.
Linear Follower::select(const ByActivity& table) {
    std::vector<Linear> terms;
    std::map<ByState, Linear> events;
    for (const auto& [activity, numbers] : table) {
        const int usual = commonest(numbers);
        ByState rest;
        for (const auto& [state, number] : numbers) {
            rest.insert(rest.end(), number == usual ? 0 : 1, {state, number - usual});
        }
        terms.push_back(usual * builder_.input(activity));
        events[std::move(rest)] += builder_.input(activity);
    }
    for (const auto& [rest, event] : events) {
        terms.push_back(times_bit(event, rest));
    }
    return sum_of(terms);
}

Linear Follower::select(const Routes& routes, const std::function<int(std::size_t)>& number) {
    ByActivity table;
    for (std::size_t at = 0; at < routes.size(); ++at) {
        table[routes[at].activity].emplace_back(routes[at].from, number(at));
    }
    return select(table);
}

Linear Follower::has_route(const Routes& routes, std::size_t activities) {
    ByActivity table;
    for (std::uint32_t activity = 0; activity < activities; ++activity) {
        for (std::uint32_t state = 0; state < states_; ++state) {
            table[activity].emplace_back(state, 0);
        }
    }
    std::ranges::for_each(routes, [&](const Route& route) { table[route.activity][route.from].second = 1; });
    return select(table);
}

std::vector<Linear> Follower::target_positions(const Routes& routes, std::size_t blocks) {
    std::vector<Linear> positions;
    const auto block_of = [&](std::size_t at) { return static_cast<int>(routes[at].target / block_size); };
    const auto position = [&](std::size_t at) { return position_of(routes[at].target); };
    if (blocks <= 2) {
        for (int block = 0; std::cmp_less(block, blocks); ++block) {
            positions.push_back(
                select(routes, [&](std::size_t at) { return block_of(at) == block ? position(at) : 0; }));
        }
        return positions;
    }
    // Two selections serve all blocks, for one more round.
    const Linear own_block = select(routes, block_of);
    const Linear own_position = select(routes, position);
    for (std::size_t block = 0; block < blocks; ++block) {
        const Linear is_own = builder_.lookup(own_block, {0, static_cast<int>(blocks) - 1}, is_number(block));
        positions.push_back(builder_.times_bit(is_own, own_position));
    }
    return positions;
}

std::vector<Linear> Follower::next_state(std::span<const Choice> choices) {
    std::vector<ByState> own((states_ + block_size - 1) / block_size);
    for (std::uint32_t state = 0; state < states_; ++state) {
        own[state / block_size].emplace_back(state, position_of(state));
    }
    std::vector<Linear> positions(own.size());
    std::ranges::transform(own, positions.begin(), [&](const ByState& block) { return value_of(block); });
    for (const auto& [routes, taken] : choices) {
        const std::vector<Linear> targets = target_positions(routes, own.size());
        for (std::size_t block = 0; block < own.size(); ++block) {
            positions[block] += builder_.times_bit(taken, targets[block] - value_of(own[block]));
        }
    }
    std::vector<Linear> bits;
    for (std::size_t state = 0; state < states_; ++state) {
        const std::size_t block = state / block_size;
        bits.push_back(builder_.refresh(positions[block], {0, static_cast<int>(own[block].size())},
                                        is_number(position_of(state))));
    }
    return bits;
}

// Selecting a word takes up to a product for each activity. So only a list's last few words are selected. Its *head*
// is the rest, in whole multiples of that many. A state has few heads, and one is selected by its number.
std::optional<std::vector<Linear>> Follower::skipped(std::span<const Choice> choices, const SkipWriter& writer) {
    std::vector<std::vector<Words>> lists;
    std::size_t longest = 0;
    for (const Choice& choice : choices) {
        lists.emplace_back();
        for (const Route& route : choice.routes) {
            longest = std::max(longest, lists.back().emplace_back(writer.before_event(route)).size());
        }
    }
    const std::size_t selected = selected_words(longest);
    const auto head_size = [&](const Words& list) {
        return list.empty() ? 0 : (list.size() - 1) / selected * selected;
    };
    const std::size_t longest_head = head_size(Words(longest));

    std::vector<Linear> words(longest_head + selected);
    std::vector<std::map<Words, int>> heads(states_, {{Words(), 0}});
    Linear head_number;
    for (std::size_t i = 0; i < choices.size(); ++i) {
        const Routes& routes = choices[i].routes;
        const auto add = [&](Linear& sum, const auto& number) {
            sum += builder_.times_bit(choices[i].taken, select(routes, number));
        };
        for (std::size_t word = 0; word < selected; ++word) {
            add(words[longest_head + word], [&](std::size_t at) {
                const Words& list = lists[i][at];
                return head_size(list) + word < list.size() ? list[head_size(list) + word] : 0;
            });
        }
        add(head_number, [&](std::size_t at) {
            const Words& list = lists[i][at];
            std::map<Words, int>& known = heads[routes[at].from];
            return known.try_emplace({list.begin(), list.begin() + head_size(list)}, known.size()).first->second;
        });
    }

    std::map<std::pair<int, std::size_t>, ByState> head_words;  // By the head's number and the word.
    for (std::uint32_t state = 0; state < states_; ++state) {
        for (const auto& [head, number] : heads[state]) {
            for (std::size_t word = 0; word < head.size(); ++word) {
                head_words[{number, word}].emplace_back(state, head[word]);
            }
        }
    }
    const int most_heads = head_words.empty() ? 0 : head_words.rbegin()->first.first;
    if (most_heads > max_lookup_degree) {
        return std::nullopt;
    }
    for (const auto& [key, numbers] : head_words) {
        words[key.second] += times_bit(builder_.lookup(head_number, {0, most_heads}, is_number(key.first)), numbers);
    }
    return words;
}

}  // namespace blindfit::alignment
