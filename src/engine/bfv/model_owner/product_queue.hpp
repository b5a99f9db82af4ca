#pragma once

#include <deque>
#include <vector>

#include "engine/bfv/common/plain.hpp"
#include "ring/products.hpp"

namespace blindfit::bfv {

/// Adds products to a sum, several at a time.
class ProductQueue {
public:
    ProductQueue(ring::Ciphertext& sum, std::size_t slices) : sum_(sum), slices_(slices) {}

    void add(const ring::Operand& upload, Row slots) {
        products_.push_back({&upload, slots_.emplace_back(std::move(slots))});
        if (products_.size() == ring::max_products) {
            flush();
        }
    }

    void flush() {
        ring::multiply_add(sum_, products_, slices_);
        products_.clear();
        slots_.clear();
    }

private:
    ring::Ciphertext& sum_;
    std::size_t slices_;
    std::vector<ring::Product> products_;
    std::deque<Row> slots_;
};

}  // namespace blindfit::bfv
