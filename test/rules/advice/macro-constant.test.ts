import { testRule } from "../../support/rule-suite.js";

testRule("macro-constant", {
  reports: {
    "the constants of a header, as one finding": `
      //--- limits.hpp
      #ifndef LIMITS_HPP
      #define LIMITS_HPP
      #define MAX_USERS 8 // expect
      #define OFFSET (-1.5)  // in metres
      #define TITLE "a // b"
      #endif
      //--- main.cpp
      #include "limits.hpp"
      int users[MAX_USERS];
      int main() { const char* title = TITLE; return OFFSET > 0 || title[0] != 'a'; }`,
    "one inside a namespace": `
      // fix: none
      namespace app {
      #define SIZE 4 // expect
      }
      int main() { return SIZE; }`,
  },
  accepts: {
    "what the preprocessor tests": `
      #define MAJOR 2
      #define VERSION (MAJOR * 100)
      #define LOCAL 1
      #ifndef LEVEL
      #define LEVEL 3
      #endif
      #if VERSION > 100
      int a = MAJOR + LEVEL + LOCAL;
      #endif
      #undef LOCAL`,
    "what is joined or quoted": `
      #define PREFIX "app: "
      #define PORT 80
      #define QUOTE(x) #x
      #define TEXT_OF(x) QUOTE(x)
      const char* a = PREFIX "ready";
      const char* b = TEXT_OF(PORT);`,
    "a setting for a library": `
      #define FD_SETSIZE 4096
      #include <winsock2.h>
      int n = FD_SETSIZE;`,
    "a library's version": `
      //--- version.hpp
      #define LIB_VER_MAJOR 1
      inline int major() { return LIB_VER_MAJOR; }`,
    "a header that C reads": `
      //--- api.h
      #define API_OK 0
      //--- api.c
      #include "api.h"
      //--- main.cpp
      #include "api.h"
      int main() { return API_OK; }`,
  },
});
