#pragma once

#include <map>
#include <optional>
#include <string>

#include "engine/batch.hpp"

namespace blindfit {

/// Where the results of batches that were paid for wait until the whole result is safe, so that a check which is run
/// again repeats none of them. Check names them, with letters, digits and '-'.
class KeptBatches {
public:
    virtual ~KeptBatches() = default;

    [[nodiscard]] virtual std::optional<BatchResult> load(const std::string& name) = 0;
    virtual void store(const std::string& name, const BatchResult& result) = 0;
    virtual void discard(const std::string& name) = 0;
};

class BatchesInMemory final : public KeptBatches {
public:
    [[nodiscard]] std::optional<BatchResult> load(const std::string& name) override {
        return results_.contains(name) ? std::optional(results_[name]) : std::nullopt;
    }
    void store(const std::string& name, const BatchResult& result) override { results_[name] = result; }
    void discard(const std::string& name) override { results_.erase(name); }

private:
    std::map<std::string, BatchResult> results_;
};

}  // namespace blindfit
