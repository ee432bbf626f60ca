/** Who may define a macro that an `#if` tests, where neither the source nor a build file does. */

const PLATFORM =
  /^(_|(N?DEBUG|UNICODE|WIN(32|64|NT|VER)|linux|unix|sun|ANDROID)$|(TARGET|ARDUINO|ESP|STM32|CONFIG)(_|\d|$))/;
const LIBRARY =
  /^(Q|QT|BOOST|GL|SDL|OPENSSL|SSL|GTEST|PY|wx[A-Z]+)_|VERSION|(^|_)(MAJOR|MINOR)(_|$)|_H(PP)?(_+|_INCLUDED)?$/;
/** Autoconf makes these names from those of headers and functions, so no build file spells them. */
const PROBED = /(^|_)(HAVE|SIZEOF)_/;

/** The compiler, the platform, a library's header or a configure script. An arm that such a name guards is not dead. */
export const mayBeSetOutside = (name: string): boolean =>
  PLATFORM.test(name) || LIBRARY.test(name) || PROBED.test(name);

/** Documentation tools are given such a macro to be shown simpler code, which no compiler sees. */
export const looksLikeDocumentationMacro = (name: string): boolean => /DOXYGEN|^Q_(CLANG_)?QDOC$/.test(name);
