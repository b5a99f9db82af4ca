#pragma once

namespace blindfit {

/// One visitor made of a function for each of a variant's types.
template <typename... Functions>
struct Overloaded : Functions... {
    using Functions::operator()...;
};

template <typename... Functions>
Overloaded(Functions...) -> Overloaded<Functions...>;

}  // namespace blindfit
