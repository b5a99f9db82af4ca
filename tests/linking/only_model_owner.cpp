#include "offline/model_owner/evaluate.hpp"
#include "rpc/server/config.hpp"
#include "rpc/server/server.hpp"

// Linked, never run.
int main() {
    using namespace blindfit;
    const rpc::Launch launch = rpc::prepare_launch({});
    const rpc::Server server(launch.models, launch.options);
    return static_cast<int>(offline::evaluate({}, launch.models.front(), {}, {}).size());
}
