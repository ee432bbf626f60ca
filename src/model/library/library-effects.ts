/** What library functions do, or leave undone. Free functions are listed without `std::`. */
import { wordSet } from "../../frontend/syntax/keywords.js";

/** They only compute their result. ISO C++ [algorithms], [c.math], [cctype.syn], [cstring.syn]; Qt's <QtGlobal>. */
export const PURE_FUNCTIONS = wordSet(`
  min max clamp abs fabs sqrt pow floor ceil round sin cos tan exp log hypot fmod strlen strcmp strncmp memcmp toupper
  tolower isspace isdigit isalpha isalnum isupper islower to_string make_pair make_tuple accumulate count find equal
  distance qMin qMax qBound qAbs`);

/** They change the range that they are given, and nothing else. ISO C++ [alg.modifying.operations], [alg.sort]. */
export const RANGE_WRITERS = wordSet("sort stable_sort reverse transform remove remove_if unique replace fill rotate");

/** Methods that neither change the object nor are called for what they throw. ISO C++ [containers], [strings]; QString. */
export const OBSERVERS = wordSet(`
  size length empty begin end rbegin rend cbegin cend front back data c_str get count contains find rfind compare substr
  find_first_of find_last_of find_first_not_of find_last_not_of has_value value_or isEmpty trimmed toLower toUpper`);

/** Methods that give the same on a const object. ISO C++ [containers], [atomics]; Qt's containers. */
export const CONST_METHODS = wordSet("size length empty c_str count contains str load has_value cbegin cend isEmpty");

/** Functions, macros and members whose result follows from a type alone. ISO C++ [support.types], [containers]; MSVC, Win32, GLib. */
export const TYPE_QUERIES = wordSet("offsetof max_size npos extent _countof ARRAYSIZE G_N_ELEMENTS");

/** They give the number of elements. ISO C++ [iterator.range]. */
export const SIZE_QUERIES = wordSet("size ssize empty");

/** They never return. ISO C++ [support.start.term], [support.exception]; POSIX; GCC, MSVC, Boost, Qt and Win32. */
export const NORETURN_FUNCTIONS = wordSet(`
  abort exit _exit _Exit quick_exit terminate unreachable longjmp siglongjmp rethrow_exception throw_with_nested
  throw_exception pthread_exit __builtin_unreachable __builtin_trap __assume qFatal ExitProcess`);

/** They do return, unlike their relatives `err` and `qFatal`. ISO C <stdio.h>, <stdlib.h>; POSIX; Qt's <QtLogging>. */
export const RETURNING_FUNCTIONS = wordSet("free fclose close fflush perror putchar qDebug qWarning qInfo qCritical");

/** They release their first argument. ISO C, POSIX, Win32, GLib, SQLite, libcurl, zlib, OpenSSL, cairo, SDL and Xlib. */
export const RELEASE_FUNCTIONS = wordSet(`
  free fclose pclose close closedir dlclose munmap freeaddrinfo iconv_close sem_close FreeLibrary CloseHandle g_free
  g_object_unref sqlite3_close sqlite3_finalize sqlite3_free curl_easy_cleanup gzclose BIO_free BN_free SSL_free
  SSL_CTX_free EVP_PKEY_free EVP_MD_CTX_free EVP_CIPHER_CTX_free cairo_destroy SDL_FreeSurface XCloseDisplay`);

/** Methods that throw when they cannot allocate, or find no element. ISO C++ [containers]. */
export const THROWING_METHODS = wordSet(
  "push_back push_front push emplace emplace_back insert resize reserve append at",
);

/** The same for free functions. ISO C++ [string.conversions], [memory]. */
export const THROWING_FUNCTIONS = wordSet("stoi stol stoll stoul stod stof make_unique make_shared to_string");

/** What they do, the system does not do when a process ends. `exit` flushes C's streams, so `fclose` is not here. POSIX; Win32. */
export const LASTING_FUNCTIONS = wordSet(`
  remove remove_all unlink rmdir rename shm_unlink sem_unlink shmctl tcsetattr system kill send write fwrite fprintf fputs
  DeleteFile DeleteFileA DeleteFileW`);

/** Each takes a count of bytes third, and this many pointers before it. ISO C <string.h>; GCC's built-in functions. */
export const MEMORY_FUNCTIONS = new Map(
  Object.entries({ memcpy: 2, memmove: 2, memcmp: 2, memset: 1 }).flatMap(([name, pointers]) => [
    [name, pointers],
    [`__builtin_${name}`, pointers],
  ]),
);

/** The attributes and macros that ask callers to use a result. ISO C++ [dcl.attr.nodiscard]; GCC, Abseil, Boost, Qt, GLib, GoogleTest, MSVC. */
export const NODISCARD_MARKS = wordSet(`
  nodiscard __nodiscard__ warn_unused_result __warn_unused_result__ ABSL_MUST_USE_RESULT BOOST_ATTRIBUTE_NODISCARD
  Q_REQUIRED_RESULT G_GNUC_WARN_UNUSED_RESULT GTEST_MUST_USE_RESULT_ _NODISCARD`);

/** They take a comparison apart with operators of their own. Catch2, doctest and Boost.Test. */
export const DECOMPOSING_MACROS = /^((CATCH|DOCTEST)_)?(CHECK|REQUIRE|WARN)(_FALSE|_MESSAGE)?$|^BOOST_TEST/;
