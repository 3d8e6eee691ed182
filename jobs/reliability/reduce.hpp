#pragma once

#include <vector>

#include "jobs/reliability/piece.hpp"
#include "jobs/reliability/question.hpp"

namespace coppice::reliability {

/// The network works exactly if the factor's event happens and all pieces work. They are independent.
struct Reduction {
  Odds factor;
  std::vector<Piece> pieces;
  std::optional<int> cut_off;  ///< a terminal to which there is no path at all
};

/// At most one piece, with the links of the file but for those that can never matter. The factor is that the
/// terminals work.
Reduction relevant_part(const Question& question);

/// Splits the pieces into blocks, and shrinks those by series, parallel and degree-two steps. Which steps it
/// takes does not depend on the links' probabilities.
Reduction reduce(Reduction relevant);

}  // namespace coppice::reliability
