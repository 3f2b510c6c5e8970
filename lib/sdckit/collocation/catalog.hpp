// A list of things that users choose by name or alias.
#pragma once

#include <vector>

#include "sdckit/method.hpp"
#include "sdckit/support/words.hpp"

namespace sdckit::detail {

/// What a result calls nodes, matrices or a tableau that the user gave.
inline const std::string custom_name = "custom";

template <class Value>
struct Named {
  CatalogEntry about;
  Value value;
};

template <class Value>
using Catalog = std::vector<Named<Value>>;

template <class Value>
const Named<Value>& find_entry(const Catalog<Value>& catalog, std::string_view what,
                               std::string_view name) {
  Words spellings;
  std::vector<const Named<Value>*> entries;
  for (const Named<Value>& entry : catalog) {
    spellings.push_back(entry.about.name);
    spellings.insert(spellings.end(), entry.about.aliases.begin(), entry.about.aliases.end());
    entries.resize(spellings.size(), &entry);
  }
  return *entries[find_name(what, name, spellings)];
}

template <class Value>
std::vector<CatalogEntry> descriptions(const Catalog<Value>& catalog) {
  std::vector<CatalogEntry> entries;
  for (const Named<Value>& entry : catalog) entries.push_back(entry.about);
  return entries;
}

}  // namespace sdckit::detail
