#include "cache.h"

#include "paths.h"

static const std::string cacheDir = home() + "/cache";

Cache& Cache::instance() {
  static Cache cache;
  return cache;
}

std::string Cache::pathOf(const std::string& name) {
  ++lookups;
  return cacheDir + "/" + name;
}
