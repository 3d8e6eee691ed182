#pragma once

#include "jobs/vertices/question.hpp"

namespace coppice::vertices {

enum class RowOrder : std::uint8_t { automatic, lex, random, input };

/// The polyhedron with its rows in the order in which the cone is to get them. Unless it is a hull, one more
/// row says that the first coordinate is not negative.
Polyhedron ordered(Polyhedron polyhedron, RowOrder order, std::uint64_t seed);

}  // namespace coppice::vertices
