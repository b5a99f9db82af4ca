#include "engine/bfv/log_owner/log_owner.hpp"

// Linked, never run.
int main() {
    return static_cast<int>(blindfit::bfv::run_batch({}, {}, {}, {}).lanes.size());
}
