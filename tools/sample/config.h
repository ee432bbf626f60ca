/* The build checks this project to learn which functions a usual run calls (write-bytecode.js).
   So it has a little of everything, and no findings. */
#ifndef SHELF_CONFIG_H_
#define SHELF_CONFIG_H_

#if defined(_WIN32) && !defined(SHELF_STATIC)
#define SHELF_API __declspec(dllexport)
#elif __cplusplus >= 201103L
#define SHELF_API __attribute__((visibility("default")))
#else
#define SHELF_API
#endif

#define SHELF_JOIN(a, b) a##b
#define SHELF_CHECK(test)                 \
  do {                                    \
    if (!(test)) shelf::Fail(#test, __LINE__); \
  } while (0)

#endif
