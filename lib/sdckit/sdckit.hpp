// The whole library. Each header below can also be included alone.
#pragma once

#include "sdckit/error.hpp"
#include "sdckit/evidence.hpp"
#include "sdckit/lagrange.hpp"
#include "sdckit/limits.hpp"
#include "sdckit/matrices.hpp"
#include "sdckit/method.hpp"
#include "sdckit/number.hpp"
#include "sdckit/progress.hpp"
#include "sdckit/table.hpp"
