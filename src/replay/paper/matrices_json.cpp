#include <functional>
#include <numeric>

#include "json/writer.hpp"
#include "replay/paper/matrices.hpp"

namespace blindfit {
namespace {

using Matrix = std::vector<std::vector<int>>;

std::vector<int> dense(const std::vector<Arc>& arcs, std::size_t size) {
    std::vector<int> row(size);
    for (const Arc& arc : arcs) {
        row[index_of(arc.place)] = arc.weight;
    }
    return row;
}

Matrix incidence(const PetriNet& net) {
    Matrix matrix(net.places.size());
    for (std::size_t transition = 0; transition < net.transitions.size(); ++transition) {
        const std::vector<int> column = effect_of(net, {{}, {transition}});
        for (std::size_t place = 0; place < column.size(); ++place) {
            matrix[place].push_back(column[place]);
        }
    }
    return matrix;
}

}  // namespace

std::string matrices_json(const PetriNet& net, StopFlag stop) {
    const PaperMatrices matrices = compute_matrices(net, stop);
    Matrix enablements;
    Matrix sequences;
    Matrix presets;
    std::vector<int> divisors;
    for (std::size_t activity = 0; activity < matrices.size(); ++activity) {
        presets.push_back(dense(net.transitions[matrices[activity].transition].inputs, net.places.size()));
        for (const Enablement& row : matrices[activity].rows) {
            auto& enablement = enablements.emplace_back(dense(row.marking, net.places.size() + matrices.size()));
            enablement[net.places.size() + activity] = 1;
            divisors.push_back(std::reduce(enablement.begin(), enablement.end()));
            auto& sequence = sequences.emplace_back(net.transitions.size());
            for (const std::size_t transition : row.firings) {
                ++sequence[transition];
            }
        }
    }
    return JsonObject::document("blindfit-matrices", 1)
        .add("places", json_array(net.places, std::mem_fn(&Place::id)))
        .add("transitions", json_array(net.transitions, std::mem_fn(&Transition::id)))
        .add("labels", json_array(net.transitions, std::mem_fn(&Transition::label)))
        .add("activities", net.activities())
        .add("initial_marking", json_array(net.places, std::mem_fn(&Place::initial_tokens)))
        .add("final_marking", json_array(net.places, std::mem_fn(&Place::final_tokens)))
        .add_lines("incidence", incidence(net))
        .add_lines("enablements", enablements)
        .add_lines("firing_sequences", sequences)
        .add_lines("presets", presets)
        .add("divisors", divisors)
        .finish()
        .text;
}

}  // namespace blindfit
