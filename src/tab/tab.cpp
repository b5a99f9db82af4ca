// The dispatch of requests, and those on the line and the result.

#include "tab/tab.hpp"

#include "options/spelling.hpp"
#include "report/report.hpp"

namespace blindfit::tab {

std::string Tab::call(const JsonField& request, std::string bytes) {
    static const std::map<std::string, std::string (Tab::*)(Request&)> functions{{"invite", &Tab::invite},
                                                                                 {"recognise", &Tab::recognise},
                                                                                 {"add_log_file", &Tab::add_log_file},
                                                                                 {"set_earlier", &Tab::set_earlier},
                                                                                 {"read_log", &Tab::read_log},
                                                                                 {"read_map", &Tab::read_map},
                                                                                 {"write_map", &Tab::write_map},
                                                                                 {"plan", &Tab::plan},
                                                                                 {"ask_offer", &Tab::ask_offer},
                                                                                 {"offered", &Tab::offered},
                                                                                 {"next_batch", &Tab::next_batch},
                                                                                 {"attempt", &Tab::attempt},
                                                                                 {"send", &Tab::send},
                                                                                 {"receive", &Tab::receive},
                                                                                 {"zeros", &Tab::zeros},
                                                                                 {"fail", &Tab::fail},
                                                                                 {"finish", &Tab::finish},
                                                                                 {"format", &Tab::format}};
    Request whole{request, std::move(bytes)};
    return (this->*functions.at(request["do"].text()))(whole);
}

std::string Tab::ask_offer(Request& /*request*/) {
    batch_.reset();
    line_.emplace(invitation_.value());
    return "null";
}

std::string Tab::offered(Request& /*request*/) {
    std::vector<JsonText> models;
    for (const auto& [model, engine] : offer_.models) {
        if (engine == name_of(EngineKind::bfv)) {
            const auto invited = invitation_->models.find(model.name);
            models.push_back(
                JsonObject()
                    .add("name", model.name)
                    .add("method", name_of(model.method))
                    .add("disclosure", name_of(model.disclosure))
                    .add("activities", model.activities)
                    .add("fingerprint", model.fingerprint)
                    .add("invited", invited == invitation_->models.end() ? JsonText() : json_of(invited->second))
                    .finish());
        }
    }
    if (models.empty()) {
        throw Error(ErrorCode::refused, "the server offers you no model that a browser can use; ask the model owner");
    }
    return JsonObject().add("models", models).add("has_quota", offer_.lanes_left.has_value()).finish().text;
}

std::string Tab::next_batch(Request& /*request*/) {
    line_.reset();
    const Check& check = check_.value();
    const std::vector<std::size_t> pending = check.pending();
    if (pending.empty()) {
        return "false";
    }
    batch_ = pending.front();
    line_.emplace(invitation_.value(), &check.remote()->choose(check.options()), &check.batches()[*batch_]);
    return "true";
}

std::string Tab::attempt(Request& /*request*/) {
    line_.value().begin_attempt();
    return "null";
}

std::string Tab::send(Request& /*request*/) {
    return line_.value().next().value_or("");
}

std::string Tab::receive(Request& request) {
    const bool done = line_.value().take(request.bytes);
    if (done && batch_) {
        check_->accept(*batch_, line_->result());
    } else if (done) {
        offer_ = std::move(line_->offer().value());
    }
    return JsonObject()
        .add("done", done)
        .add("share", batch_ ? check_->advance(*batch_, line_->share_done()) : 0)
        .finish()
        .text;
}

std::string Tab::zeros(Request& request) {
    const std::string step = request.fields["step"].text();
    std::string answer = "null";
    if (step == "demand") {
        answer = line_.value().zeros().demand();
    } else if (step == "make_here") {
        answer = json_of(line_.value().zeros().make()).text;
    } else if (step == "key") {
        answer = line_.value().zeros().key();
    } else if (step == "add") {
        line_.value().zeros().add(request.bytes);
    } else if (step == "take_key") {
        maker_.emplace(request.bytes);
    } else if (step == "make") {
        answer = maker_.value().make();
    } else {
        maker_.reset();
        bfv::forget_thread_secrets();
    }
    wipe(request.bytes.data(), request.bytes.size());
    return answer;
}

std::string Tab::fail(Request& request) {
    const Line::Setback setback =
        line_.value().fail(request.fields["ending"].label(), request.fields["connected"].boolean());
    return JsonObject().add("seconds", setback.pause_seconds).add("text", setback.text).finish().text;
}

std::string Tab::finish(Request& request) {
    saved_ = {Check(check_.value()).finish()};  // A copy, so that to start again sends nothing.
    saved_->result.seconds = request.fields["seconds"].number(1e9);
    return "null";
}

std::string Tab::format(Request& request) {
    const auto format = static_cast<ResultFormat>(request.fields["format"].choice(result_formats()));
    return format_result(saved_.value(), format, format == ResultFormat::html ? Spelling::page : Spelling::command);
}

}  // namespace blindfit::tab
