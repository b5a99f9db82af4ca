// The module's only entries. Its caller fills the input with any bytes and then a request in JSON, and calls.

#include <new>
#include <utility>

#include "blindfit/error.hpp"
#include "options/spelling.hpp"
#include "tab/tab.hpp"

namespace blindfit::tab {
namespace {

std::string incoming;
std::string output;

/// The one place where failures become messages.
int answer(std::size_t request_bytes) {
    static Tab tab;
    const auto failure = [](const std::string& text, bool is_unavailable) {
        output = JsonObject().add("text", text).add("unavailable", is_unavailable).finish().text;
        return 1;
    };
    try {
        const JsonDocument request(std::string_view(incoming).substr(incoming.size() - request_bytes));
        incoming.resize(incoming.size() - request_bytes);
        output = tab.call(request.root(), std::exchange(incoming, {}));
        return 0;
    } catch (const Error& error) {
        return failure(spell(message_of(error), Spelling::page), error.code() == ErrorCode::unavailable);
    } catch (const std::bad_alloc&) {
        return failure("the browser has run out of memory; check a shorter period, or use the blindfit command", false);
    } catch (const std::exception& error) {
        return failure(std::string("a fault in blindfit itself: ") + error.what() + "; please report it", false);
    }
}

}  // namespace
}  // namespace blindfit::tab

extern "C" {

/// Room for the input; null if there is none.
char* tab_input(std::size_t bytes) {
    try {
        blindfit::tab::incoming.resize(bytes);
        return blindfit::tab::incoming.data();
    } catch (const std::exception&) {
        return nullptr;
    }
}

/// 0, or 1 if the output is a failure.
int tab_call(std::size_t request_bytes) {
    return blindfit::tab::answer(request_bytes);
}

const char* tab_output() {
    return blindfit::tab::output.data();
}

std::size_t tab_output_size() {
    return blindfit::tab::output.size();
}
}
