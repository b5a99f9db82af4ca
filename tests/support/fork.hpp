#pragma once

#include <gtest/gtest.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>

namespace blindfit::testing {

/// What `work` gives in a forked child: a few plain bytes. The test fails if the child hangs or dies.
template <typename Work>
auto in_a_child(const Work& work) {
    decltype(work()) result{};
    std::array<int, 2> ends{};
    EXPECT_EQ(pipe(ends.data()), 0);
    const pid_t child = fork();
    if (child == 0) {
        alarm(300);
        result = work();
        _exit(write(ends[1], &result, sizeof result) == sizeof result ? 0 : 1);
    }
    close(ends[1]);
    EXPECT_EQ(read(ends[0], &result, sizeof result), sizeof result);
    close(ends[0]);
    waitpid(child, nullptr, 0);
    return result;
}

}  // namespace blindfit::testing
