#include "description/description_json.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "blindfit/error.hpp"
#include "core/sha256.hpp"
#include "core/text.hpp"
#include "description/old_shapes.hpp"
#include "json/reader.hpp"
#include "json/writer.hpp"

namespace blindfit {
namespace {

/// Version 2 adds alignments, and version 3 walks and digits. A file states the lowest version that can hold it.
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
    if (shape.referee_states > 0) {
        object.add("referee_states", shape.referee_states);
    }
    if (shape.reach > 0) {
        object.add("reach", shape.reach).add("reversed", shape.is_reversed);
    }
    if (shape.is_proved) {
        object.add("proved", true);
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
    shape.referee_states = fields.has("referee_states") ? fields["referee_states"].count() : 0;
    if (fields.has("reach")) {
        shape.reach = fields["reach"].count();
        shape.is_reversed = fields["reversed"].boolean();
    }
    shape.is_proved = fields.has("proved") && fields["proved"].boolean();
    validate(shape);
    return shape;
}

bool needs_version_3(const Shape& shape) {
    return shape.walk_states + shape.referee_states + shape.reach > 0;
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
    }
    description.is_doubtful = fields.has("doubtful") && fields["doubtful"].boolean();
    validate(description);
    return description;
}

JsonObject description_members(const ModelDescription& description) {
    JsonObject object = JsonObject::document(description_kind, needs_version_3(description.shape) ? 3 : 1);
    if (description.method != Method::replay) {
        object.add("method", name_of(description.method));
    }
    if (description.is_doubtful) {
        object.add("doubtful", true);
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
    const bool is_new = std::ranges::any_of(shapes, [](const auto& entry) { return needs_version_3(entry.second); });
    if (!is_new && shapes.size() == 1 && shapes.contains(Method::replay)) {
        return add_shape(JsonObject::document(shape_kind, 1), shapes.at(Method::replay)).finish().text;
    }
    JsonObject document = JsonObject::document(shape_kind, newest_version);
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
        if (const auto old = shapes.find(Method::alignments); old != shapes.end() && !needs_version_3(old->second)) {
            old->second = converted_alignment_shape(old->second);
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
