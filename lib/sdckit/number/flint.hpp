// Owning handles for FLINT and Arb values. They convert to the pointers that the C functions take.
#pragma once

#include <mpfr.h>

#include <flint/flint.h>
#include <flint/fmpq.h>
#include <flint/fmpq_mat.h>
#include <flint/fmpq_poly.h>
#include <flint/fmpz.h>
#include <flint/fmpz_poly.h>
#include <flint/fmpz_poly_factor.h>
#if __FLINT_VERSION >= 3
#include <flint/acb.h>
#include <flint/acb_mat.h>
#include <flint/acb_poly.h>
#include <flint/arb.h>
#include <flint/arb_fmpz_poly.h>
#include <flint/arb_mat.h>
#include <flint/arb_poly.h>
#else
#include <acb.h>
#include <acb_mat.h>
#include <acb_poly.h>
#include <arb.h>
#include <arb_fmpz_poly.h>
#include <arb_mat.h>
#include <arb_poly.h>
#endif

#include <utility>

namespace sdckit::detail {

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are type names.
#define SDCKIT_LIFETIME(Struct, prefix)                      \
  inline void flint_init(Struct& x) { prefix##_init(&x); }   \
  inline void flint_clear(Struct& x) { prefix##_clear(&x); } \
  inline void flint_set(Struct& x, const Struct& y) { prefix##_set(&x, &y); }
SDCKIT_LIFETIME(fmpz, fmpz)
SDCKIT_LIFETIME(fmpq, fmpq)
SDCKIT_LIFETIME(mag_struct, mag)
SDCKIT_LIFETIME(arf_struct, arf)
SDCKIT_LIFETIME(arb_struct, arb)
SDCKIT_LIFETIME(acb_struct, acb)
SDCKIT_LIFETIME(fmpz_poly_struct, fmpz_poly)
SDCKIT_LIFETIME(fmpq_poly_struct, fmpq_poly)
SDCKIT_LIFETIME(arb_poly_struct, arb_poly)
SDCKIT_LIFETIME(acb_poly_struct, acb_poly)
SDCKIT_LIFETIME(fmpz_poly_factor_struct, fmpz_poly_factor)
// NOLINTEND(bugprone-macro-parentheses)
#undef SDCKIT_LIFETIME

template <class Struct>
class Handle {
 public:
  Handle() { flint_init(value_); }
  Handle(const Handle& other) : Handle() { flint_set(value_, other.value_); }
  Handle(Handle&& other) noexcept : Handle() { std::swap(value_, other.value_); }
  Handle& operator=(Handle other) noexcept {
    std::swap(value_, other.value_);
    return *this;
  }
  ~Handle() { flint_clear(value_); }

  operator Struct*() { return &value_; }
  operator const Struct*() const { return &value_; }
  Struct* operator->() { return &value_; }
  const Struct* operator->() const { return &value_; }

 private:
  Struct value_{};
};

using Integer = Handle<fmpz>;
using Magnitude = Handle<mag_struct>;
using Float = Handle<arf_struct>;
using Ball = Handle<arb_struct>;
using ComplexBall = Handle<acb_struct>;
using IntegerPoly = Handle<fmpz_poly_struct>;
using RationalPoly = Handle<fmpq_poly_struct>;
using BallPoly = Handle<arb_poly_struct>;
using ComplexPoly = Handle<acb_poly_struct>;
using Factorisation = Handle<fmpz_poly_factor_struct>;

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are type names.
#define SDCKIT_MATRIX(Struct, prefix)                                              \
  inline void flint_init(Struct& x, slong r, slong c) { prefix##_init(&x, r, c); } \
  inline void flint_clear(Struct& x) { prefix##_clear(&x); }
SDCKIT_MATRIX(fmpq_mat_struct, fmpq_mat)
SDCKIT_MATRIX(arb_mat_struct, arb_mat)
SDCKIT_MATRIX(acb_mat_struct, acb_mat)
// NOLINTEND(bugprone-macro-parentheses)
#undef SDCKIT_MATRIX

/// Entries are contiguous, row by row, unless an in-place FLINT routine has permuted the rows.
template <class Struct>
class MatrixHandle {
 public:
  explicit MatrixHandle(slong rows = 0, slong cols = 0) { flint_init(value_, rows, cols); }
  MatrixHandle(MatrixHandle&& other) noexcept : MatrixHandle() { std::swap(value_, other.value_); }
  MatrixHandle& operator=(MatrixHandle&& other) noexcept {
    std::swap(value_, other.value_);
    return *this;
  }
  ~MatrixHandle() { flint_clear(value_); }

  int rows() const { return static_cast<int>(value_.r); }
  int cols() const { return static_cast<int>(value_.c); }
  auto* operator()(slong row, slong col) { return entry(&value_, row, col); }
  const auto* operator()(slong row, slong col) const { return entry(&value_, row, col); }
  operator Struct*() { return &value_; }
  operator const Struct*() const { return &value_; }

 private:
  static fmpq* entry(const fmpq_mat_struct* m, slong i, slong j) { return fmpq_mat_entry(m, i, j); }
  static arb_ptr entry(const arb_mat_struct* m, slong i, slong j) { return arb_mat_entry(m, i, j); }
  static acb_ptr entry(const acb_mat_struct* m, slong i, slong j) { return acb_mat_entry(m, i, j); }

  Struct value_{};
};

using RationalMatrix = MatrixHandle<fmpq_mat_struct>;
using BallMatrix = MatrixHandle<arb_mat_struct>;
using ComplexMatrix = MatrixHandle<acb_mat_struct>;

}  // namespace sdckit::detail
