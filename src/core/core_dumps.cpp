#include "core/core_dumps.hpp"

#include <sys/prctl.h>

#include <mutex>

namespace blindfit {
namespace {

std::mutex dumps_mutex;
int dump_forbidders = 0;
bool was_dumpable = false;

}  // namespace

NoCoreDump::NoCoreDump() {
    const std::lock_guard lock(dumps_mutex);
    if (dump_forbidders++ == 0) {
        was_dumpable = ::prctl(PR_GET_DUMPABLE) == 1;
        ::prctl(PR_SET_DUMPABLE, 0);
    }
}

NoCoreDump::~NoCoreDump() {
    const std::lock_guard lock(dumps_mutex);
    if (--dump_forbidders == 0 && was_dumpable) {
        ::prctl(PR_SET_DUMPABLE, 1);  // The process may be a caller's, who only lent it to the library.
    }
}

}  // namespace blindfit
