// The whole library. Each header below can also be included alone.
#pragma once

#include "sdckit/claims.hpp"
#include "sdckit/design.hpp"
#include "sdckit/error.hpp"
#include "sdckit/evidence.hpp"
#include "sdckit/lagrange.hpp"
#include "sdckit/limits.hpp"
#include "sdckit/matrices.hpp"
#include "sdckit/method.hpp"
#include "sdckit/number.hpp"
#include "sdckit/order.hpp"
#include "sdckit/progress.hpp"
#include "sdckit/region.hpp"
#include "sdckit/solve.hpp"
#include "sdckit/spectrum.hpp"
#include "sdckit/stability.hpp"
#include "sdckit/table.hpp"
