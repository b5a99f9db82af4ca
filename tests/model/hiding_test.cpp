#include <gtest/gtest.h>

#include <fmt/ranges.h>

#include <algorithm>
#include <random>

#include "description/description_json.hpp"
#include "model/read_model.hpp"
#include "serving/prepared_model.hpp"
#include "support/effort.hpp"

namespace blindfit::testing {
namespace {

/// Draws nested blocks of published steps by one seed, and strews hidden ones among them by another.
class HidingDiagram {
public:
    HidingDiagram(unsigned published_seed, unsigned hidden_seed) : outline_(published_seed), secrets_(hidden_seed) {
        xml_ = "<startEvent id='S'/><endEvent id='E'/>";
        flow(block(task(block("S", 2 + outline_() % 6), fresh("secret")), 1), "E");
    }

    [[nodiscard]] Model read() const {
        const std::string xml = "<definitions xmlns='http://www.omg.org/spec/BPMN/20100524/MODEL'><process id='P'>" +
                                xml_ + "</process></definitions>";
        return parse_model(xml, "m", {.published = published_});
    }

private:
    std::string fresh(std::string_view stem) { return fmt::format("{}{}", stem, secrets_()); }

    void flow(const std::string& from, const std::string& to) {
        const std::string element =
            fmt::format("<sequenceFlow id='{}' sourceRef='{}' targetRef='{}'/>", fresh("f"), from, to);
        xml_.insert(secrets_() % 2 == 0 ? 0 : xml_.size(), element);
    }

    std::string node(const std::string& from, std::string_view kind, const std::string& name = "") {
        std::string id = fresh("n");
        xml_ += fmt::format("<{} id='{}' name='{}'/>", kind, id, name);
        flow(from, id);
        return id;
    }

    std::string task(const std::string& from, const std::string& name) { return node(from, "task", name); }

    /// Nothing; or hidden work before, beside or in a loop.
    std::string hidden_work(const std::string& from) {
        const unsigned kind = secrets_() % 6;
        if (kind > 2) {
            return kind == 3 ? task(from, fresh("secret")) : from;
        }
        const char* const gateway = kind == 0 ? "parallelGateway" : "exclusiveGateway";
        const std::string split = node(from, gateway);
        std::string join = node(task(split, fresh("secret")), gateway);
        kind == 2 ? flow(task(join, fresh("secret")), split) : flow(task(split, fresh("secret")), join);
        return join;
    }

    std::string block(const std::string& before, std::size_t steps) {
        const std::string from = hidden_work(before);
        if (steps == 1) {
            return task(from, published_.emplace_back(1, static_cast<char>('a' + outline_() % 6)));
        }
        const std::size_t left = 1 + outline_() % (steps - 1);
        const unsigned kind = outline_() % 5;
        if (kind > 2) {
            return block(block(from, left), steps - left);
        }
        const char* const gateway = kind == 0 ? "parallelGateway" : "exclusiveGateway";
        const std::string split = node(from, gateway);
        std::string join = node(block(split, left), gateway);
        kind == 2 ? flow(block(join, steps - left), split) : flow(block(split, steps - left), join);
        return join;
    }

    std::mt19937 outline_;
    std::mt19937 secrets_;
    std::string xml_;
    std::vector<std::string> published_;
};

/// Every number of a program.
std::string text_of(const Program& program) {
    std::string text;
    const auto add = [&](const Linear& value) {
        text += fmt::format("({}", value.constant);
        std::ranges::for_each(value.terms,
                              [&](const Term& t) { text += fmt::format(" {}*{}", t.coefficient, index_of(t.wire)); });
    };
    for (const Circuit* circuit : {&program.step, &program.closing}) {
        for (const Round& round : circuit->rounds) {
            for (const Lookup& lookup : round) {
                add(lookup.input);
                text += fmt::format("{}", lookup.tables);
            }
        }
        std::ranges::for_each(circuit->next_state, add);
        std::ranges::for_each(circuit->outputs, add);
    }
    std::ranges::for_each(program.state, [&](const StateWire& wire) { text += std::to_string(wire.initial); });
    text += program.walk ? fmt::format("{}{}", program.walk->next, program.walk->outputs) : "";
    return text + (program.backward ? text_of(*program.backward) : "") +
           (program.referee ? text_of(*program.referee) : "");
}

TEST(Hiding, DiagramsThatDifferOnlyInHiddenStepsGiveTheSameProgramAndOffer) {
    for (unsigned seed = 0; seed < effort(12, 120) && !HasFailure(); ++seed) {
        SCOPED_TRACE("seed " + std::to_string(seed));
        const Model one = HidingDiagram(seed, 2 * seed).read();
        const Model other = HidingDiagram(seed, 2 * seed + 1).read();
        ASSERT_NE(one.hidden, other.hidden);
        for (const Method method : {Method::replay, Method::alignments, Method::track}) {
            const Terms terms{.compile = {.disclosure = static_cast<Disclosure>(seed % 3), .method = method},
                              .salt = std::string(32, 's')};
            const PreparedModel first(one.net, terms);
            const PreparedModel second(other.net, terms);
            EXPECT_EQ(to_json(first.description()), to_json(second.description()));
            EXPECT_EQ(text_of(*first.program_for_batch()), text_of(*second.program_for_batch()));
            EXPECT_EQ(to_json(first.description()).find("secret"), std::string::npos);
            EXPECT_FALSE(first.description().is_doubtful || first.program_for_batch()->referee);
        }
    }
}

}  // namespace
}  // namespace blindfit::testing
