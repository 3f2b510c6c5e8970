// The exceptions that the library throws.
#pragma once

#include <stdexcept>

namespace sdckit {

class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The request is malformed.
class InputError : public Error {
 public:
  using Error::Error;
};

/// The request is well formed, but no such method exists: Lobatto nodes with M = 1, say.
class NoSuchMethod : public InputError {
 public:
  using InputError::InputError;
};

/// The request exceeds a limit, which the message states.
class LimitError : public InputError {
 public:
  using InputError::InputError;
};

/// A solver did not converge, or its result failed the check.
class SolverError : public Error {
 public:
  using Error::Error;
};

}  // namespace sdckit
