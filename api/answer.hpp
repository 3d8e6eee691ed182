#pragma once

#include "coppice/session.hpp"
#include "io/result/result.hpp"

struct coppice::Answer::Data {
  io::Result result;
};
