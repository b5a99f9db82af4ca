#include "description/description_json.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "blindfit/error.hpp"
#include "core/sha256.hpp"
#include "core/text.hpp"
#include "description/alignment_outputs.hpp"
#include "json/reader.hpp"
#include "json/writer.hpp"

namespace blindfit {
namespace {

/// Version 2 adds alignments, and version 3 walks. A file states the lowest version that can hold it.
constexpr int newest_version = 3;
constexpr std::string_view shape_kind = "blindfit-shape";
constexpr std::string_view description_kind = "blindfit-description";

Choices output_kinds() {
    return {"output kind", {"tally", "per_step"}};
}

JsonObject& add_shape(JsonObject&& object, const Shape& shape) {
    const auto output_json = [](const Output& output) {
        return JsonObject()
            .add("name", output.name)
            .add("kind", output_kinds().names.at(static_cast<std::size_t>(output.kind)))
            .add("step", std::vector{output.step.low, output.step.high})
            .add("closing", std::vector{output.closing.low, output.closing.high})
            .finish();
    };
    if (shape.kept > 0) {
        object.add("backward", shape.backward).add("kept", shape.kept);
    }
    if (shape.passing + shape.backward_passing > 0) {
        object.add("passing", std::vector{shape.passing, shape.backward_passing});
    }
    if (shape.walk_states > 0) {
        object.add("walk_states", shape.walk_states);
    }
    if (shape.reads) {
        object.add("reads", std::vector{shape.reads->round, shape.reads->outputs});
    }
    return object.add("activities", shape.activities)
        .add("step", shape.step)
        .add("closing", shape.closing)
        .add("outputs", json_array(shape.outputs, output_json));
}

Shape read_shape(const JsonField& fields) {
    const auto number = [](const JsonField& field) { return static_cast<int>(field.integer(-1'000'000, 1'000'000)); };
    const auto round = [&](const JsonField& degrees) { return degrees.list(number); };
    const auto range = [&](const JsonField& ends) { return Range{number(ends.at(0)), number(ends.at(1))}; };
    const auto output = [&](const JsonField& each) {
        return Output{each["name"].text(), static_cast<OutputKind>(each["kind"].choice(output_kinds())),
                      range(each["step"]), range(each["closing"])};
    };
    Shape shape{fields["activities"].count(), fields["step"].list(round), fields["closing"].list(round),
                fields["outputs"].list(output)};
    if (fields.has("kept")) {
        shape.backward = fields["backward"].list(round);
        shape.kept = fields["kept"].count();
    }
    if (fields.has("passing")) {
        shape.passing = fields["passing"].at(0).count();
        shape.backward_passing = fields["passing"].at(1).count();
    }
    if (fields.has("reads")) {
        constexpr std::size_t most = 100'000'000;
        shape.reads = {fields["reads"].at(0).count(most), fields["reads"].at(1).count(most)};
    }
    shape.walk_states = fields.has("walk_states") ? fields["walk_states"].count() : 0;
    validate(shape);
    return shape;
}

ModelDescription read_description(const JsonField& fields) {
    ModelDescription description{fields["name"].text(),
                                 fields["fingerprint"].text(),
                                 fields["activities"].texts(),
                                 fields["counting"].named<Counting>(),
                                 fields["disclosure"].named<Disclosure>(),
                                 read_shape(fields["shape"])};
    if (fields.has("method")) {
        description.method = fields["method"].named<Method>();
        description.beam = static_cast<int>(fields["beam"].count(max_beam));
    }
    validate(description);
    return description;
}

JsonObject description_members(const ModelDescription& description) {
    const bool replays = description.method == Method::replay;
    JsonObject object = JsonObject::document(description_kind, description.shape.walk_states > 0 ? 3 : replays ? 1 : 2);
    if (!replays) {
        object.add("method", name_of(description.method)).add("beam", description.beam);
    }
    object.add("name", description.name)
        .add("fingerprint", description.fingerprint)
        .add("activities", description.activities)
        .add("counting", name_of(description.counting))
        .add("disclosure", name_of(description.disclosure))
        .add("shape", add_shape(JsonObject(), description.shape).finish());
    return object;
}

std::string checksum_of(std::string_view json) {
    return sha256(JsonDocument(json).canonical_without("checksum"));
}

template <typename Read>
auto read_document(std::string_view text, const std::string& name, std::string_view kind, const Read& read) {
    try {
        const JsonDocument document(text);
        document.require_kind(kind, newest_version);
        return read(document.root());
    } catch (const Error& error) {
        throw Error(ErrorCode::invalid_file,
                    fmt::format("{}: not a usable {} file: {}; check that it is the file you meant", printable(name),
                                kind, error.what()));
    }
}

}  // namespace

std::string to_json(const Shapes& shapes) {
    const bool walks = std::ranges::any_of(shapes, [](const auto& entry) { return entry.second.walk_states > 0; });
    if (!walks && shapes.size() == 1 && shapes.contains(Method::replay)) {
        return add_shape(JsonObject::document(shape_kind, 1), shapes.at(Method::replay)).finish().text;
    }
    JsonObject document = JsonObject::document(shape_kind, walks ? 3 : 2);
    for (const auto& [method, shape] : shapes) {
        document.add(name_of(method), add_shape(JsonObject(), shape).finish());
    }
    return document.finish().text;
}

std::string to_json(const ModelDescription& description) {
    return description_members(description).finish().text;
}

std::string to_checked_json(const ModelDescription& description) {
    return description_members(description).add("checksum", checksum_of(to_json(description))).finish().text;
}

Shapes parse_shapes(std::string_view json, const std::string& name) {
    return read_document(json, name, shape_kind, [](const JsonField& fields) {
        if (fields["version"].count() == 1) {
            return Shapes{{Method::replay, read_shape(fields)}};
        }
        Shapes shapes;
        for (const std::string& method : choices_of(Method()).names) {
            if (fields.has(method)) {
                shapes[parse_name<Method>(method)] = read_shape(fields[method]);
            }
        }
        // In version 2, a verdict of alignments is circuits with one pass, whose degrees sum to more than the states of
        // any net that fits. So these nets all get one walk, and still look alike.
        if (const auto old = shapes.find(Method::alignments);
            old != shapes.end() && old->second.kept == 0 && old->second.walk_states == 0) {
            constexpr std::size_t most_states = 1000;
            old->second.walk_states = walk_states_for(std::min(degree_sum(old->second.step), most_states) + 1);
        }
        return shapes;
    });
}

ModelDescription parse_description(std::string_view json, const std::string& name) {
    return read_document(json, name, description_kind, read_description);
}

ModelDescription parse_checked_description(std::string_view json, const std::string& name) {
    return read_document(json, name, description_kind, [&](const JsonField& fields) {
        if (fields["checksum"].text() != checksum_of(json)) {
            fields.fail("is damaged or edited, since its checksum does not match what 'blindfit describe' wrote");
        }
        return read_description(fields);
    });
}

}  // namespace blindfit
