export const CONFIG = ".github/staticwise.yml";

/** `root` is built at start-up, which is harmless until another file's initializer reads it. */
export const PATHS = {
  "paths.h": "#pragma once\n#include <string>\nstd::string home();\n",
  "paths.cpp": '#include "paths.h"\nstd::string root = "/srv";\nstd::string home() { return root + "/home"; }\n',
  "main.cpp": "int main() { return 0; }\n",
};

/** With `PATHS`: an init-order error. */
export const cache = (name = "cacheDir") => `#include "paths.h"\nstd::string ${name} = home() + "/cache";\n`;

export const FIXED_CACHE = '#include "paths.h"\nstd::string cacheDir() { return home() + "/cache"; }\n';

/** A racy-lazy-init warning. */
export const lazy = (name = "Log") => `struct ${name} {};
static ${name}* the${name} = nullptr;
${name}* get${name}() {
  if (!the${name}) {
    the${name} = new ${name};
  }
  return the${name};
}
void use${name}() { std::thread first(get${name}), second(get${name}); first.join(); second.join(); }
`;

export const manyLazy = (count, prefix = "S") =>
  Array.from({ length: count }, (_, n) => lazy(`${prefix}${n}`)).join("");

/** Without its definition, an undefined-static-member error in the header. */
export const COUNTER = {
  "counter.h": "#pragma once\nstruct Counter {\n  static int count;\n  static int next();\n};\n",
  "counter.cpp": '#include "counter.h"\nint Counter::count = 0;\n\n\n\n\nint Counter::next() { return ++count; }\n',
  "main.cpp": '#include "counter.h"\nint main() { return Counter::next() - 1; }\n',
};

export const UNDEFINED_COUNTER = { "counter.cpp": COUNTER["counter.cpp"].replace("int Counter::count = 0;\n", "") };
