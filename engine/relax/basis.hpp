#pragma once

// A basis as bytes. They list what differs from the slack basis: for each such column or row, the distance
// from the last one, and one bit. For a column that bit tells basic from upper bound, and for a row lower
// from upper side.

#include <cstdint>

#include "engine/base/codec.hpp"

namespace coppice {

enum class Place : std::uint8_t { lower, upper, basic };

/// Variables are the columns and then the rows. `place_of(variable)` gives each one's.
template <class PlaceOf>
void encode_basis(int columns, int rows, const PlaceOf& place_of, Bytes& basis) {
  basis.clear();
  Encoder encoder(basis);
  for (int at = 0, last = 0; at < columns + rows; ++at) {
    const Place place = place_of(at);
    if (place == (at < columns ? Place::lower : Place::basic)) continue;
    encoder(2 * static_cast<unsigned>(at - last) + (place == Place::upper ? 1 : 0));
    last = at;
  }
}

/// Calls put(variable, place) for what differs from the slack basis.
template <class Put>
void decode_basis(int columns, int rows, ByteView basis, const Put& put) {
  int at = 0;
  for (Decoder decoder(basis); !decoder.done();) {
    unsigned code = 0;
    decoder(code);
    if (code / 2 >= static_cast<unsigned>(columns + rows - at)) throw DecodeError();
    at += static_cast<int>(code / 2);
    put(at, code % 2 == 1 ? Place::upper : (at < columns ? Place::basic : Place::lower));
  }
}

}  // namespace coppice
