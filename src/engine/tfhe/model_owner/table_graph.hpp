#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <vector>

#include "engine/tfhe/model_owner/circuit.hpp"

namespace blindfit::tfhe {

using Function = std::function<int(int)>;

/// The lookups of a whole trace, before they are packed into bootstraps. Values are exact integer sums of wires.
///
/// Each wire has a source: the one-hot inputs of a stage, or a gate, which is a sum that will be bootstrapped. Any
/// function of one source needs no new gate. Of inputs it is linear, and of a gate it is one more table on that gate.
class TableGraph {
public:
    TableGraph(std::size_t inputs_per_step, std::size_t steps);

    [[nodiscard]] Linear input(std::size_t stage, std::size_t index) const;

    /// The value's terms by source, without its constant.
    [[nodiscard]] std::vector<Linear> parts_of(const Linear& value) const;

    /// A range that holds by construction, within `proved` if that is given.
    [[nodiscard]] Range range_of(const Linear& value) const;
    [[nodiscard]] Range range_of(const Linear& value, Range proved) const;

    /// A bound on the variance, in units of one bootstrap's. Tables of one gate count as fully correlated. Inputs
    /// count as nothing, since a fresh encryption has under 2^-60 of that variance.
    [[nodiscard]] std::int64_t noise_of(const Linear& value) const;

    /// function(value) from fresh tables. Unless the value has one source, it must fit a bootstrap in range and noise.
    [[nodiscard]] Linear refresh(const Linear& value, Range proved, const Function& function);

    /// A wire that is the only table of its gate.
    struct LoneTable {
        Linear sum;               ///< The gate's.
        std::vector<int> values;  ///< The wire's, for each value of the sum from 0.
    };
    [[nodiscard]] std::optional<LoneTable> lone_table(WireId wire) const;

    /// The value as one table's wire, even if it is a constant or an input. It must fit a bootstrap.
    [[nodiscard]] Linear bootstrapped(const Linear& value, Range proved, std::size_t stage);

    /// Drops what these digits, one list for each stage, do not need, and packs the rest into bootstraps.
    [[nodiscard]] TraceCircuit pack(const std::vector<std::vector<Linear>>& digits) const;

private:
    struct Gate {
        Linear sum;  ///< From 0 to `degree`.
        int degree = 0;
        std::size_t stage = 0;
        std::vector<WireId> wires;
    };
    struct GateTable {
        std::uint32_t gate = 0;
        Table values{};  ///< The least is 0.
    };
    class Packer;

    [[nodiscard]] bool is_input(WireId wire) const { return index_of(wire) < input_wires_; }
    [[nodiscard]] const GateTable& table_of(WireId wire) const { return tables_[index_of(wire) - input_wires_]; }
    [[nodiscard]] std::size_t stage_of(WireId wire) const;
    [[nodiscard]] std::size_t source_of(WireId wire) const;

    /// What a sum of one gate's tables is, for each value of the gate.
    [[nodiscard]] std::vector<int> values_of(const Linear& value) const;

    /// The gate that decides a value, made if need be, and the value for each of the gate's.
    [[nodiscard]] std::pair<std::uint32_t, std::vector<int>> gate_for(const Linear& value, Range range);
    [[nodiscard]] Linear add_table(std::uint32_t gate, const std::vector<int>& values);

    std::size_t inputs_per_step_;
    std::size_t input_wires_;
    std::vector<Gate> gates_;
    std::vector<GateTable> tables_;
    std::map<std::vector<Term>, std::uint32_t> gate_by_terms_;
};

}  // namespace blindfit::tfhe
