#pragma once

#include "blindfit/error.hpp"
#include "options/spelling.hpp"

namespace blindfit {

/// Does the work, and has any Error name options as a C++ caller knows them.
template <typename Work>
auto in_cpp_spelling(const Work& work) {
    try {
        return work();
    } catch (const Error& error) {
        throw Error(error.code(), spell(message_of(error), Spelling::cpp));
    }
}

}  // namespace blindfit
