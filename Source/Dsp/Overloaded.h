#pragma once

namespace tailfit
{
/** Joins one lambda for each alternative of a variant into a visitor for std::visit(). */
template <typename... Visitors>
struct Overloaded : Visitors...
{
    using Visitors::operator()...;
};

template <typename... Visitors>
Overloaded(Visitors...) -> Overloaded<Visitors...>;
} // namespace tailfit
