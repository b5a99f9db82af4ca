#include "offline/model_owner/evaluate.hpp"
#include "rpc/server/launch.hpp"
#include "serving/offer.hpp"

// Linked, never run.
int main() {
    using namespace blindfit;
    rpc::Launch({}).reload();
    return static_cast<int>(offline::evaluate({}, prepare_offer({}, {}).front(), {}, {}).size());
}
