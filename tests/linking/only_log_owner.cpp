#include "check/check.hpp"
#include "description/description_json.hpp"
#include "log/read_log.hpp"
#include "report/preview.hpp"
#include "saved_result/saved_result.hpp"

// Linked, never run.
int main(int /*argc*/, char** argv) {
    using namespace blindfit;
    const EventLog log = read_log_files(std::vector<File>{{argv[1]}});
    Check check(log, parse_description(argv[2], "model"), {});
    const auto requester = check.engine().start(check.model().shape, check.batches().front(), Threads::none);
    requester->take_reply(requester->next_request());
    check.accept(0, requester->result());
    return static_cast<int>((preview_json(check) + result_json({check.finish()})).size());
}
