#pragma once

#include <atomic>

#include "engine/tfhe/log_owner/secret_key.hpp"
#include "engine/tfhe/model_owner/evaluation_key.hpp"

// The scheme with no secrecy and no noise, so that tests and fuzzers can afford millions of bootstraps.
namespace blindfit::testing {

class SimulatedSecretKey final : public tfhe::SecretKey {
public:
    static std::unique_ptr<tfhe::SecretKey> load(ByteView /*secret*/) { return std::make_unique<SimulatedSecretKey>(); }

    [[nodiscard]] tfhe::SeededBit encrypt(bool bit) const override { return {bit}; }

    [[nodiscard]] int decrypt(const tfhe::Ciphertext& ciphertext) const override {
        return static_cast<int>(ciphertext.back() >> tfhe::value_shift);
    }
};

class SimulatedEvaluationKey final : public tfhe::EvaluationKey {
public:
    /// How often a bootstrap has read beyond its table, where the real scheme would give garbage.
    static inline std::atomic<std::size_t> overruns = 0;

    static std::unique_ptr<tfhe::EvaluationKey> load(ByteView /*compressed*/) {
        return std::make_unique<SimulatedEvaluationKey>();
    }

    [[nodiscard]] tfhe::Ciphertext expand(ByteView seeded_bit) const override { return holding(seeded_bit.front()); }

    [[nodiscard]] std::vector<tfhe::Ciphertext> bootstrap(const tfhe::Ciphertext& x, const tfhe::Table& table,
                                                          ByteView offsets) const override {
        std::vector<tfhe::Ciphertext> results;
        for (const std::size_t offset : offsets) {
            const std::size_t index = (x.back() >> tfhe::value_shift) + offset;
            overruns += index < table.size() ? 0 : 1;
            results.push_back(holding(table[index % table.size()]));
        }
        return results;
    }

private:
    static tfhe::Ciphertext holding(std::uint64_t value) {
        tfhe::Ciphertext ciphertext(tfhe::ciphertext_words);
        ciphertext.back() = value << tfhe::value_shift;
        return ciphertext;
    }
};

}  // namespace blindfit::testing
