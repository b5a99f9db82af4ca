#pragma once

namespace blindfit {

/// While any of these lives, a crash of this process leaves no core dump, which would hold a log, a net or a key.
/// Unlike a limit on the dump's size, this also binds dumps that are piped to a collector.
class NoCoreDump {
public:
    NoCoreDump();
    NoCoreDump(const NoCoreDump&) = delete;
    NoCoreDump& operator=(const NoCoreDump&) = delete;
    ~NoCoreDump();
};

}  // namespace blindfit
