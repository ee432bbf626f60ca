#pragma once
#include <string>

class Cache {
 public:
  static Cache& instance();
  std::string pathOf(const std::string& name);

 private:
  static int lookups;
};
