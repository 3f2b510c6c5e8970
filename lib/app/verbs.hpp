// An adapter finds a verb here, sets the parameters of a request, and gets its answer.
#pragma once

#include "app/output.hpp"

namespace sdckit::app {

const std::vector<Verb>& verbs();
/// The request for a function of z, which is not among them.
const Verb& function_verb();

/// Throws InputError for an unknown name.
const Verb& find_verb(std::string_view name);

/// Runs the request, and writes its files. Its records are returned where the front end takes them
/// and -o names no file; otherwise they are written.
Answer answer(const Request& request, const Frontend& frontend);

}  // namespace sdckit::app
